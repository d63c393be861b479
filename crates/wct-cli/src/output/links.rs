//! Follows a path to where writing it would end up.

use std::io;
use std::path::{self, Path, PathBuf};

/// As in Linux.
const MOST_LINKS: usize = 40;

pub(super) enum End {
    /// One that this process has open, as `/dev/stdout` and `/dev/fd/3` name them. The file behind it
    /// is not ours to replace.
    Descriptor(i32),
    /// The same for every spelling. It is no link, and its folder exists.
    Path(PathBuf),
}

/// Unlike [`Path::canonicalize`], this also follows a link to a file that does not exist yet.
pub(super) fn follow(path: &Path) -> io::Result<End> {
    let descriptors = Path::new("/dev/fd").canonicalize().ok();
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let name = path.file_name().filter(|_| !names_a_folder(&path));
        let name = name.ok_or_else(|| io::Error::other("it names a folder; add a file's name"))?;
        let folder = folder(&path).canonicalize().map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => io::Error::other("its folder does not exist"),
            _ => error,
        })?;
        if descriptors.as_ref() == Some(&folder)
            && let Some(number) = name.to_str().and_then(|name| name.parse().ok())
        {
            return Ok(End::Descriptor(number));
        }
        let end = folder.join(name);
        match end.read_link() {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(End::Path(end)),
        }
    }
    Err(io::Error::other("its links form a loop"))
}

/// `Path` reads `out/` and `out/.` as `out`, which would make a file of that name.
fn names_a_folder(path: &Path) -> bool {
    matches!(path.to_string_lossy().rsplit(path::is_separator).next(), Some("" | "."))
}

pub(super) fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
