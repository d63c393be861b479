//! Opens a new file to the people who could open the one that it replaces, and to nobody else.

use std::fs::{File, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt as _, PermissionsExt, fchown};
use std::path::Path;

use atomic_write_file::AtomicWriteFile;
use atomic_write_file::unix::OpenOptionsExt as _;
use xattr::FileExt;

const ACCESS_LIST: &str = "system.posix_acl_access";

/// A draft for `path` with the owner, the group, the mode and the access list of `old`.
///
/// The library's own copying knows no access list, and drops the group along with an owner that it
/// cannot keep. The draft starts private, and no step opens it wider than `old`.
pub(super) fn draft_like(old: &File, path: &Path) -> io::Result<AtomicWriteFile> {
    let (before, list) = (old.metadata()?, access_list(old)?);
    let mut options = AtomicWriteFile::options();
    let draft = options.mode(0o600).preserve_mode(false).preserve_owner(false).open(path)?;

    let (of_group, of_others) = (before.mode() >> 3 & 0o7, before.mode() & 0o7);
    let group_matters = list.is_some() || of_group != of_others;
    if fchown(&*draft, None, Some(before.gid())).is_err() && group_matters {
        return Err(io::Error::other(
            "a new file cannot have its group, so other people could read it; choose another name",
        ));
    }
    match list {
        Some(list) => draft.set_xattr(ACCESS_LIST, &list)?,
        // It has inherited the folder's default list.
        None if access_list(&draft)?.is_some() => draft.remove_xattr(ACCESS_LIST)?,
        None => {}
    }
    draft.set_permissions(Permissions::from_mode(before.mode() & 0o777))?;
    // Only root can give a file away. Otherwise it is the writer's, who knows what it holds.
    _ = fchown(&*draft, Some(before.uid()), None);
    Ok(draft)
}

fn access_list(file: &File) -> io::Result<Option<Vec<u8>>> {
    match file.get_xattr(ACCESS_LIST) {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => Ok(None),
        list => list,
    }
}
