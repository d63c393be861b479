//! A new file that replaces the old one in one step, or else leaves nothing behind.
//!
//! On Linux a draft has no name until it is complete, so it vanishes with the process, however that
//! ends. Whenever a draft does have a name, signals are held back until that name is gone again.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use tempfile::NamedTempFile;

use super::links::folder;
use crate::signals::Held;

pub(super) enum Draft {
    #[cfg(target_os = "linux")]
    Unnamed(File),
    /// Fields are dropped in turn, so the file is removed before a signal gets through.
    Named { file: NamedTempFile, _signals: Held },
}

impl Draft {
    /// An empty file in the folder of `path`.
    pub(super) fn beside(path: &Path) -> io::Result<Self> {
        #[cfg(target_os = "linux")]
        if let Some(file) = unnamed::create(folder(path)) {
            return Ok(Self::Unnamed(file));
        }
        let _signals = Held::new();
        let file = with_free_name(path, |name| File::create_new(name))?;
        Ok(Self::Named { file, _signals })
    }

    pub(super) fn file(&mut self) -> &mut File {
        match self {
            #[cfg(target_os = "linux")]
            Self::Unnamed(file) => file,
            Self::Named { file, .. } => file.as_file_mut(),
        }
    }

    /// Takes the place of `path`, and the permissions of any file there.
    pub(super) fn replace(mut self, path: &Path) -> io::Result<()> {
        if let Ok(old) = fs::metadata(path) {
            self.file().set_permissions(old.permissions())?;
        }
        self.file().sync_data()?;
        match self {
            #[cfg(target_os = "linux")]
            Self::Unnamed(file) => unnamed::link(&file, path).or_else(|_| {
                // A link cannot replace a file, but a renaming can.
                let _signals = Held::new();
                persist(with_free_name(path, |name| unnamed::link(&file, name))?, path)
            }),
            Self::Named { file, _signals } => persist(file, path),
        }
    }
}

/// Lets `make` create a file under a hidden name beside `path`. It is removed when it is dropped.
fn with_free_name<T>(
    path: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(".wct-").make_in(folder(path), make)
}

fn persist<T>(file: NamedTempFile<T>, path: &Path) -> io::Result<()> {
    file.persist(path).map(drop).map_err(|error| error.error)
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::OpenOptionsExt;
    use std::path::{Path, PathBuf};

    use nix::fcntl::{AT_FDCWD, AtFlags, OFlag};

    /// `None` if the file system cannot, or if there is no `/proc` to link it from later.
    pub(super) fn create(folder: &Path) -> Option<File> {
        let file = File::options().write(true).custom_flags(OFlag::O_TMPFILE.bits()).open(folder);
        file.ok().filter(|file| handle(file).exists())
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(nix::unistd::linkat(
            AT_FDCWD,
            &handle(file),
            AT_FDCWD,
            name,
            AtFlags::AT_SYMLINK_FOLLOW,
        )?)
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}
