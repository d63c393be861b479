//! The lists of `words.txt`.

use std::sync::OnceLock;

use hashbrown::HashMap;

const TEXT: &str = include_str!("words.txt");

/// One list. It is parsed when it is first needed.
pub(super) struct Words {
    name: &'static str,
    /// Each entry, with its line and its place in the list.
    entries: OnceLock<HashMap<String, (usize, usize)>>,
}

/// `text` in lower case, without spaces, hyphens or underscores, unless it is nothing else.
fn plain(text: &str) -> String {
    let is_joint = |c: char| c.is_whitespace() || c == '-' || c == '_';
    let lower = text.to_lowercase().replace('’', "'");
    if lower.contains(char::is_alphabetic) { lower.replace(is_joint, "") } else { lower }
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

    /// The place in the list of `key`, which is in lower case and has no spaces.
    pub(super) fn place(&self, key: &str) -> Option<usize> {
        self.entries().get(key).map(|&(_, place)| place)
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.place(key).is_some()
    }

    /// The line and the place in the list of what a cell says.
    pub(super) fn find(&self, cell: &str) -> Option<(usize, usize)> {
        const LONGEST: usize = 40;
        self.entries().get(&*(cell.len() <= LONGEST).then(|| plain(cell))?).copied()
    }

    pub(super) fn holds(&self, cell: &str) -> bool {
        self.find(cell).is_some()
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
    RANK_WORD "rank word"

    PRIORITY "priority" SIZE "size" DONE_STATE "done state" DONE_WORD "done word" OPEN_STATE "open state" TOTAL "total"
    LIKE_TOTAL "like total" SUMMARY_KIND "summary kind" NOTHING "nothing" LINK_WORD "link word"

    PLAIN_KIND "plain kind" NEEDING_KIND "needing kind" LOOSE_KIND "loose kind"
    KIND_HEADER "kind header" REMARK_HEADER "remark header"

    JOB_KEY "job key" SUBTASK_KEY "subtask key" ARROW_KEY "arrow key" WRAPPER "wrapper"
    WFFORMAT "wfformat"
}
