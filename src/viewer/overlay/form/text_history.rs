//! Undo for the editor, a word at a time.

const MOST_STEPS: usize = 500;
const MOST_BYTES: usize = 64 << 20;
/// More than this in one frame was pasted, and is one step.
const LONGEST_TYPED: usize = 24;

#[derive(Clone, Debug, PartialEq)]
pub struct Snapshot {
    pub text: String,
    /// In bytes.
    pub cursor: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Run {
    /// Up to this place.
    Typing(usize),
    Deleting(usize),
}

#[derive(Default)]
pub struct TextHistory {
    done: Vec<Snapshot>,
    undone: Vec<Snapshot>,
    run: Option<Run>,
}

fn is_of_a_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

impl TextHistory {
    /// `cursor` is in `after`.
    pub fn note_edit(&mut self, before: &Snapshot, after: &str, cursor: usize) {
        self.undone.clear();
        let start = (cursor + before.text.len()).saturating_sub(after.len());
        let typed = after.get(start..cursor).filter(|typed| (1..=LONGEST_TYPED).contains(&typed.len()));
        let is_inserted = |_: &&str| before.text.split_at_checked(start) == Some((&after[..start], &after[cursor..]));
        if let Some(typed) = typed.filter(is_inserted) {
            for (at, letter) in typed.char_indices().map(|(offset, letter)| (start + offset, letter)) {
                let begins_a_word = is_of_a_word(letter) && !after[..at].ends_with(is_of_a_word);
                if begins_a_word || self.run != Some(Run::Typing(at)) {
                    self.push(Snapshot { text: [&after[..at], &after[cursor..]].concat(), cursor: at });
                }
                self.run = Some(Run::Typing(at + letter.len_utf8()));
            }
            return;
        }
        let is_deleting = after.chars().count() + 1 == before.text.chars().count();
        if !is_deleting || self.run != Some(Run::Deleting(before.cursor)) {
            self.push(before.clone());
        }
        self.run = is_deleting.then_some(Run::Deleting(cursor));
    }

    fn push(&mut self, snapshot: Snapshot) {
        let most = (MOST_BYTES / (snapshot.text.len() + 1)).clamp(1, MOST_STEPS);
        self.done.push(snapshot);
        self.done.drain(..self.done.len().saturating_sub(most));
    }

    pub fn undo(&mut self, now: Snapshot) -> Option<Snapshot> {
        self.run = None;
        self.done.pop().inspect(|_| self.undone.push(now))
    }

    pub fn redo(&mut self, now: Snapshot) -> Option<Snapshot> {
        self.run = None;
        self.undone.pop().inspect(|_| self.done.push(now))
    }
}

#[test]
fn typing_is_undone_a_word_at_a_time_however_the_frames_fall() {
    for pieces in [&["vec3 č", "ol = 1;"][..], &["v", "e", "c3", " ", "č", "o", "l", " = ", "1", ";"]] {
        let (mut history, mut now) = (TextHistory::default(), Snapshot { text: "{}".into(), cursor: 1 });
        for piece in pieces {
            let mut text = now.text.clone();
            text.insert_str(now.cursor, piece);
            history.note_edit(&now, &text, now.cursor + piece.len());
            now = Snapshot { text, cursor: now.cursor + piece.len() };
        }
        let steps: Vec<_> = std::iter::successors(Some(now), |now| history.undo(now.clone())).collect();
        assert_eq!(
            steps.iter().map(|step| &step.text).collect::<Vec<_>>(),
            ["{vec3 čol = 1;}", "{vec3 čol = }", "{vec3 }", "{}"]
        );
        assert_eq!(history.redo(steps[3].clone()).as_ref(), Some(&steps[2]));
    }
}
