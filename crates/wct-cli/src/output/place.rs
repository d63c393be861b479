//! Follows a path to where writing it would end up.

use std::io;
use std::path::{self, Path, PathBuf};

/// As in Linux.
const MOST_LINKS: usize = 40;

#[derive(PartialEq)]
pub(super) enum Place {
    StandardOutput,
    /// One that the shell has opened, as `/dev/fd/3` names it. Its file is not ours to replace.
    #[cfg(unix)]
    Descriptor(i32),
    /// A device or a pipe, which is added to.
    Stream(PathBuf),
    /// A regular file, or none yet, which is replaced whole. Its path has no links.
    File(PathBuf),
}

impl Place {
    /// [`Path::canonicalize`] would fail at a link to a file that does not exist yet, and would go
    /// through a descriptor to the file behind it.
    pub(super) fn of(path: &Path) -> io::Result<Self> {
        let mut path = path.to_owned();
        for _ in 0..MOST_LINKS {
            let name = path.file_name().filter(|_| !names_a_folder(&path));
            let name =
                name.ok_or_else(|| io::Error::other("it names a folder; add a file's name"))?;
            let folder =
                path.with_file_name(".").canonicalize().map_err(|error| match error.kind() {
                    io::ErrorKind::NotFound => io::Error::other("its folder does not exist"),
                    _ => error,
                })?;
            #[cfg(unix)]
            if Path::new("/dev/fd").canonicalize().is_ok_and(|descriptors| descriptors == folder)
                && let Ok(number) = name.to_string_lossy().parse()
            {
                return Ok(if number == 1 {
                    Self::StandardOutput
                } else {
                    Self::Descriptor(number)
                });
            }
            let end = folder.join(name);
            match end.read_link() {
                Ok(target) => path = folder.join(target),
                Err(_) if end.exists() && !end.is_file() => return Ok(Self::Stream(end)),
                Err(_) => return Ok(Self::File(end)),
            }
        }
        Err(io::Error::other("its links form a loop"))
    }
}

/// `Path` reads `out/` and `out/.` as `out`, which would make a file of that name.
fn names_a_folder(path: &Path) -> bool {
    path.is_dir()
        || matches!(path.to_string_lossy().rsplit(path::is_separator).next(), Some("" | "."))
}
