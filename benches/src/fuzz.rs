//! Seeded mutations of a file, for fuzzing the parsers.

use fastrand::Rng;

/// Text that means something in at least one format.
#[rustfmt::skip]
const PIECES: &[&str] = &[
    "\"", "\"\"", ",", ";", "\t", "|", "\n", "\r", " ", "{", "}", "[", "]", "<", ">", "->", "--", "=", ":", "+", "-", "\\", "/*", "*",
    "#", "'", ".", "0", "1e400", "1,234", "4294967296", "9223372036854775807", "99999999999999999999999999999999999999999", "1e-30",
    "FS", "SS+", "FS+0", " days", "h", "null", "subgraph ", "node[", "label=", "sep=", "id", "total", "é", "\u{ff11}", "\u{feff}", "\0",
    "\u{1b}[2J", "İ", "(", "\\N", "\\u0000", "%", "\n\n", "1:30", "edays", "```", "//", "\\n", "-1", "A1", "XFD1048576",
];

/// `sample` with a few random cuts, copies, flipped bytes and meaningful insertions.
pub fn mutate(sample: &[u8], seed: u64) -> Vec<u8> {
    let (mut bytes, mut rng) = (sample.to_vec(), Rng::with_seed(seed));
    for _ in 0..1 << rng.u32(..4) {
        let start = rng.usize(..=bytes.len());
        let end = bytes.len().min(start + rng.usize(..1 << rng.clone().u32(..6)));
        let (range, new) = match rng.u8(..10) {
            0 | 1 => (start..end, Vec::new()),
            2 => (start..end, bytes[start..end].iter().map(|_| rng.u8(..)).collect()),
            3 | 4 => {
                let at = rng.usize(..=bytes.len());
                (at..at, bytes[start..end].to_vec())
            }
            5 => (start..end, rng.u32(..12).to_string().into_bytes()),
            _ => (
                start..if rng.bool() { start } else { end },
                PIECES[rng.usize(..PIECES.len())].into(),
            ),
        };
        bytes.splice(range, new);
    }
    bytes
}
