//! Joins the modules of `templates/scripts` into the page's one script.
//!
//! They are real modules, so that a linter can check what each one uses. Joined in an order in
//! which each follows those that it imports, they need only lose their `import` statements. No two
//! may declare the same name at the top level.

use base64::Engine as _;
use sha2::{Digest, Sha256};

macro_rules! modules {
    ($($name:literal),* $(,)?) => {
        concat!($(include_str!(concat!("../../templates/scripts/", $name, ".js"))),*)
    };
}

#[rustfmt::skip]
const MODULES: &str = modules![
    "dom", "plan", "arcs", "waiting", "numbers", "names", "colours", "picking", "search",
    "axis", "time-window", "gestures", "rows", "long-list", "filters", "table", "lanes", "detail",
    "value-chart", "paper", "csv", "main",
];

pub(super) struct Script {
    pub(super) text: String,
    /// As a content security policy names a script.
    pub(super) hash: String,
}

impl Script {
    pub(super) fn bundled() -> Self {
        let mut text = String::new();
        let mut is_in_import = false;
        // This also turns CRLF into LF, as a browser does before it checks the hash.
        for line in MODULES.lines() {
            if is_in_import || line.starts_with("import ") {
                is_in_import = !line.ends_with(';');
            } else {
                text.extend([line, "\n"]);
            }
        }
        let hash = base64::engine::general_purpose::STANDARD.encode(Sha256::digest(&text));
        Self { text, hash }
    }
}
