//! Keeps a spreadsheet from running a CSV field as a formula, with an apostrophe in front.

/// Text that already has apostrophes before such a start gets one more, so that it can be undone.
pub(super) fn needs_guard(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    bare.starts_with(['\t', '\r']) || bare.trim_start().starts_with(['=', '+', '-', '@'])
}

/// The text that this field stands for, if it has a guard.
pub(crate) fn unguarded(field: &str) -> Option<&str> {
    field.strip_prefix('\'').filter(|rest| needs_guard(rest))
}
