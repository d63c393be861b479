//! A new file that replaces the old one in one step, or else leaves nothing behind.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use atomic_write_file::AtomicWriteFile;
use same_file::Handle;

pub(super) struct Draft<'a> {
    file: AtomicWriteFile,
    path: &'a Path,
}

impl<'a> Draft<'a> {
    /// An empty file that is to become `path`. Any file there must be one that may be written.
    pub(super) fn of(path: &'a Path) -> io::Result<Self> {
        // The draft's own name is eight bytes longer, and may be first tried when it is complete.
        path.with_added_extension("1234567").try_exists()?;
        let old = match File::options().write(true).open(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            old => Some(old?),
        };
        let file = match old {
            Some(old) if old.metadata()?.permissions().readonly() => {
                return Err(io::ErrorKind::PermissionDenied.into());
            }
            #[cfg(unix)]
            Some(old) => super::access::draft_like(&old, path)?,
            _ => AtomicWriteFile::open(path)?,
        };
        Ok(Self { file, path })
    }

    pub(super) fn file(&mut self) -> &mut File {
        self.file.as_file_mut()
    }

    pub(super) fn publish(self) -> io::Result<()> {
        let draft = Handle::from_file(self.file.try_clone()?)?;
        // A commit that cannot rename, as in a sticky folder, leaves the draft under a random name.
        self.file.commit().inspect_err(|_| {
            let beside =
                fs::read_dir(self.path.with_file_name(".")).into_iter().flatten().flatten();
            for other in beside.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_file())) {
                let is_draft = Handle::from_path(other.path()).is_ok_and(|other| other == draft);
                if is_draft && Some(&*other.file_name()) != self.path.file_name() {
                    _ = fs::remove_file(other.path());
                }
            }
        })
    }
}
