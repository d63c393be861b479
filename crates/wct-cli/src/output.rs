//! Writes results without ever damaging a file.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::failure::Failure;
use crate::input::is_standard;

pub(crate) type Out<'a> = BufWriter<&'a mut dyn Write>;

/// Refuses, before any work is done, a `target` that is one of the `inputs` or cannot be written.
pub(crate) fn check_target(target: &Path, inputs: &[&Path]) -> Result<(), Failure> {
    if target.is_file() {
        let handle = |path: &Path| {
            if is_standard(path) {
                same_file::Handle::stdin()
            } else {
                same_file::Handle::from_path(path)
            }
        };
        let own = handle(target).ok();
        if inputs.iter().any(|input| {
            (is_standard(input) || input.is_file()) && own.is_some() && handle(input).ok() == own
        }) {
            return Err(Failure::Other(format!(
                "{} is an input, and would be overwritten",
                target.display()
            )));
        }
    }
    let why = match fs::metadata(target) {
        Ok(metadata) if metadata.is_dir() => io::ErrorKind::IsADirectory,
        Ok(metadata) if metadata.permissions().readonly() => io::ErrorKind::PermissionDenied,
        Err(_) if !folder(target).is_dir() => {
            return Err(Failure::file(
                "write",
                target,
                &io::Error::other("its folder does not exist"),
            ));
        }
        _ => return Ok(()),
    };
    Err(Failure::file("write", target, &why.into()))
}

/// The same for every spelling of a path, whether or not the file exists yet.
pub(crate) fn resolved(path: &Path) -> PathBuf {
    let in_folder = || Some(folder(path).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or(path.into())
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Writes to a file, or to standard output. A reader that has gone away is no failure.
pub(crate) fn write(
    target: Option<&Path>,
    content: impl FnOnce(&mut Out) -> io::Result<()>,
) -> Result<(), Failure> {
    let _span = tracing::info_span!("write").entered();
    let fill = |sink: &mut dyn Write| {
        let mut out = BufWriter::with_capacity(1 << 16, sink);
        content(&mut out).and_then(|()| out.flush())
    };
    let outcome = match target {
        None => fill(&mut io::stdout().lock()),
        // A device or a pipe cannot be replaced.
        Some(path) if path.exists() && !path.is_file() => {
            fs::File::create(path).and_then(|mut file| fill(&mut file))
        }
        Some(path) => replace(&resolved(path), fill),
    };
    match outcome {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::file("write", target.unwrap_or(Path::new("standard output")), &error))
        }
        _ => Ok(()),
    }
}

/// Fills a new file beside `path`, and then moves it there in one step.
fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let create = |path: &Path| fs::File::create_new(path);
    let mut file = tempfile::Builder::new().prefix(".wct-").make_in(folder(path), create)?;
    if let Ok(old) = fs::metadata(path) {
        file.as_file().set_permissions(old.permissions())?;
    }
    fill(&mut file)?;
    file.as_file().sync_data()?;
    file.persist(path).map(drop).map_err(|error| error.error)
}
