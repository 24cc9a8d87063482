//! Splits GLSL into runs of one colour.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Plain,
    Comment,
    Directive,
    Keyword,
    Type,
    Number,
    Call,
}

const KEYWORDS: &str = "if else for while do switch case default break continue return discard const uniform in out inout \
    attribute varying precision flat smooth noperspective layout struct true false";
const TYPE_STEMS: [&str; 6] = ["vec", "ivec", "uvec", "bvec", "mat", "sampler"];

/// Calls `emit` for each run of the line in turn. `in_comment` carries a `/* */` over from the line before.
pub fn colour_line<'a>(line: &'a str, in_comment: &mut bool, mut emit: impl FnMut(&'a str, Role)) {
    let is_directive = line.trim_start().starts_with('#');
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut rest = line;
    while let Some(first) = rest.chars().next() {
        let up_to = |ends: &dyn Fn(char) -> bool| {
            rest.char_indices().skip(1).find(|(_, c)| ends(*c)).map_or(rest.len(), |(at, _)| at)
        };
        let (length, role) = if *in_comment || rest.starts_with("/*") {
            let end = rest.find("*/").map(|at| at + 2);
            *in_comment = end.is_none();
            (end.unwrap_or(rest.len()), Role::Comment)
        } else if rest.starts_with("//") {
            (rest.len(), Role::Comment)
        } else if is_directive {
            (up_to(&|c| c == '/'), Role::Directive)
        } else if first.is_ascii_digit() {
            (up_to(&|c| !is_word(c) && c != '.'), Role::Number)
        } else if is_word(first) {
            let length = up_to(&|c| !is_word(c));
            (length, role_of(&rest[..length], rest[length..].starts_with('(')))
        } else {
            (up_to(&|c| is_word(c) || c == '/'), Role::Plain)
        };
        emit(&rest[..length], role);
        rest = &rest[length..];
    }
}

fn role_of(word: &str, is_called: bool) -> Role {
    let is_sized =
        |stem: &&str| word.strip_prefix(stem).is_some_and(|size| size.starts_with(['1', '2', '3', '4', 'C']));
    match word {
        "void" | "bool" | "int" | "uint" | "float" => Role::Type,
        _ if TYPE_STEMS.iter().any(is_sized) => Role::Type,
        _ if KEYWORDS.split(' ').any(|keyword| keyword == word) => Role::Keyword,
        _ if is_called => Role::Call,
        _ => Role::Plain,
    }
}

#[test]
fn each_kind_of_token_gets_its_role() {
    let (mut runs, mut in_comment) = (Vec::new(), false);
    for line in ["if(mix(vec3 č,1.5))/* a", "b */material// c", "#include x"] {
        colour_line(line, &mut in_comment, |text, role| runs.extend((role != Role::Plain).then_some((text, role))));
    }
    use Role::*;
    let wanted = [
        ("if", Keyword),
        ("mix", Call),
        ("vec3", Type),
        ("1.5", Number),
        ("/* a", Comment),
        ("b */", Comment),
        ("// c", Comment),
        ("#include x", Directive),
    ];
    assert_eq!(runs, wanted);
}
