//! A three-way merge of TOML, for a file that two windows write.

use rustc_hash::FxHashSet;
use toml::{Table, Value};

/// What the file holds now, with the changes that led from `base` to `ours`. Where both changed a value, ours wins. In
/// a list of tables, such as notes, each side's additions and removals hold.
pub fn merged(base: &Table, ours: &Table, theirs: &Table) -> Table {
    let keys = ours.keys().chain(theirs.keys().filter(|key| !ours.contains_key(*key)));
    keys.filter_map(|key| Some((key.clone(), merged_value([base, ours, theirs].map(|table| table.get(key)))?)))
        .collect()
}

fn merged_value(sides @ [base, ours, theirs]: [Option<&Value>; 3]) -> Option<Value> {
    let is_a_list = |value: &Value| value.as_array().is_some_and(|items| items.iter().all(Value::is_table));
    if ours == base {
        theirs.cloned()
    } else if theirs == base {
        ours.cloned()
    } else if sides.into_iter().flatten().all(Value::is_table) {
        let none = Table::new();
        let [base, ours, theirs] = sides.map(|side| side.and_then(Value::as_table).unwrap_or(&none));
        Some(merged(base, ours, theirs).into())
    } else if sides.into_iter().flatten().all(is_a_list) {
        Some(merged_list(sides.map(|side| side.and_then(Value::as_array).map_or(&[][..], Vec::as_slice))).into())
    } else {
        ours.cloned()
    }
}

/// Our additions come last, since a later rule overrules an earlier one.
fn merged_list(sides @ [_, ours, theirs]: [&[Value]; 3]) -> Vec<Value> {
    let [in_base, in_ours, in_theirs] = sides.map(|side| side.iter().map(Value::to_string).collect::<FxHashSet<_>>());
    let we_removed = |item: &String| in_base.contains(item) && !in_ours.contains(item);
    let we_added = |item: &String| !in_base.contains(item) && !in_theirs.contains(item);
    let kept = theirs.iter().filter(|item| !we_removed(&item.to_string()));
    kept.chain(ours.iter().filter(|item| we_added(&item.to_string()))).cloned().collect()
}

#[test]
fn each_side_s_changes_hold() {
    let table = |text: &str| text.parse::<Table>().unwrap();
    let base =
        table("a = 1\nb = 1\nc = 1\nnote = [{ text = 'old' }, { text = 'ours to go' }, { text = 'theirs to go' }]");
    let ours = table(
        "a = 2\nb = 1\nhair = { x = 1 }\nnote = [{ text = 'old' }, { text = 'theirs to go' }, { text = 'A' }]\nc = 1",
    );
    let theirs =
        table("a = 3\nb = 3\nhair = { y = 1 }\nnote = [{ text = 'old' }, { text = 'ours to go' }, { text = 'B' }]");
    let wanted =
        table("a = 2\nb = 3\nhair = { x = 1, y = 1 }\nnote = [{ text = 'old' }, { text = 'B' }, { text = 'A' }]");
    assert_eq!(merged(&base, &ours, &theirs), wanted);
}
