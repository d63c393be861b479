//! The lists of `words.txt`.

use std::sync::OnceLock;

use hashbrown::HashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

const TEXT: &str = include_str!("words.txt");
/// In bytes.
const LONGEST_ENTRY: usize = 40;

/// One list. It is parsed when it is first needed.
pub(super) struct Words {
    name: &'static str,
    /// Each entry, with its line and its place in the list.
    entries: OnceLock<HashMap<String, (usize, usize)>>,
}

/// `text` in lower case and without accents.
pub(super) fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.nfd().filter(|&c| !is_combining_mark(c)).flat_map(char::to_lowercase).collect()
}

/// The same without spaces, hyphens or underscores, unless it has no letters.
fn plain(text: &str) -> String {
    let mut plain = folded(text);
    if plain.contains(char::is_alphabetic) {
        plain.retain(|c| !c.is_whitespace() && !"-_'’".contains(c));
    }
    plain
}

impl Words {
    fn entries(&self) -> &HashMap<String, (usize, usize)> {
        self.entries.get_or_init(|| {
            let (_, rest) = TEXT.split_once(&format!("\n[{}]\n", self.name)).unwrap_or_default();
            let lines = rest.lines().take_while(|line| !line.is_empty()).enumerate();
            let words = lines.flat_map(|(line, it)| it.split(' ').map(move |word| (word, line)));
            words.enumerate().map(|(place, (word, line))| (plain(word), (line, place))).collect()
        })
    }

    /// The place in the list of `key`, which is [`folded`] and has no spaces.
    pub(super) fn place(&self, key: &str) -> Option<usize> {
        self.entries().get(key).map(|&(_, place)| place)
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.place(key).is_some()
    }

    /// The line of the list that has what a cell says.
    pub(super) fn line(&self, cell: &str) -> Option<usize> {
        let key = (cell.len() <= LONGEST_ENTRY).then(|| plain(cell))?;
        self.entries().get(&key).map(|&(line, _)| line)
    }

    pub(super) fn holds(&self, cell: &str) -> bool {
        self.line(cell).is_some()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &str> {
        self.entries().keys().map(String::as_str)
    }
}

/// Whether a cell is empty, or says that there is nothing.
pub(super) fn says_nothing(cell: &str) -> bool {
    cell.is_empty() || NOTHING.holds(cell)
}

macro_rules! lists {
    ($($list:ident $name:literal)*) => {
        $(pub(super) static $list: Words = Words { name: $name, entries: OnceLock::new() };)*

        #[test]
        fn every_list_is_there() {
            let lists = [$(&$list),*];
            assert!(lists.iter().all(|list| list.iter().count() > 1));
            assert_eq!(TEXT.lines().filter(|line| line.starts_with('[')).count(), lists.len());
        }
    };
}

lists! {
    ID "id" SECOND_ID "second id" LABEL "label" DURATION "duration" WEIGHT "weight" RANK "rank"
    RELEASE "release" PREDECESSORS "predecessors" SUCCESSORS "successors" OUTLINE "outline"
    UNIT "unit" DONE "done" STATUS "status" ACTIVE "active" ARROW "arrow" ENDS "ends" START "start" FINISH "finish"
    DEADLINE "deadline" ASSIGNEE "assignee" LEVEL "level" PARENT "parent" SUMMARY "summary"
    HARMLESS_HEADER "harmless header"

    FILLER "filler" LINK_FILLER "link filler" HARMLESS "harmless" NEUTRAL "neutral"
    LINK_STEM "link stem" NO_LINK "no link" RELEASE_WORD "release word" LAG_WORD "lag word"
    RANK_WORD "rank word" SHARE_WORD "share word"

    PRIORITY "priority" SIZE "size" YES "yes" NO "no" TIME_UNIT "time unit" TRANSLATED_UNIT "translated unit"
    DONE_STATE "done state" DONE_WORD "done word" OPEN_STATE "open state" TOTAL "total"
    LIKE_TOTAL "like total" SUMMARY_KIND "summary kind" NOTHING "nothing" LINK_WORD "link word"

    PLAIN_KIND "plain kind" NEEDING_KIND "needing kind" LOOSE_KIND "loose kind"
    KIND_HEADER "kind header" REMARK_HEADER "remark header"

    JOB_KEY "job key" SUBTASK_KEY "subtask key" ARROW_KEY "arrow key" WRAPPER "wrapper"
    WFFORMAT "wfformat"
}
