//! Where a result goes. A place that cannot take it is refused before any work is done.

mod draft;
mod links;

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use self::draft::Draft;
use self::links::{End, follow};
use crate::failure::Failure;
use crate::input::is_standard;

pub(crate) type Out<'a> = BufWriter<&'a mut dyn Write>;

const BUFFER_BYTES: usize = 1 << 16;

pub(crate) struct Destination {
    /// As the user wrote it.
    name: PathBuf,
    kind: Kind,
}

#[derive(PartialEq)]
enum Kind {
    StandardOutput,
    StandardError,
    /// Another that the shell has opened.
    Descriptor(i32),
    /// A device or a pipe. It cannot be replaced, only added to.
    Stream(PathBuf),
    /// A file that is replaced whole. Its path has no links.
    File(PathBuf),
}

impl Destination {
    /// The place that `path` names; standard output for `-` or none.
    pub(crate) fn new(path: Option<&Path>) -> Result<Self, Failure> {
        match path.filter(|path| !is_standard(path)) {
            None => Ok(Self { name: "standard output".into(), kind: Kind::StandardOutput }),
            Some(path) => match writable(path) {
                Ok(kind) => Ok(Self { name: path.into(), kind }),
                Err(error) => Err(Failure::file("write", path, &error)),
            },
        }
    }

    pub(crate) fn is_standard_output(&self) -> bool {
        self.kind == Kind::StandardOutput
    }

    /// Whether two results would replace each other, or run together.
    pub(crate) fn clashes_with(&self, other: &Self) -> bool {
        self.kind == other.kind && self.kind != Kind::Stream("/dev/null".into())
    }

    pub(crate) fn refuse_to_overwrite(&self, inputs: &[&Path]) -> Result<(), Failure> {
        // Opening a pipe to compare it could block, or take its content.
        let file = |path: &Path| path.is_file().then(|| same_file::Handle::from_path(path).ok())?;
        let input = |path: &&Path| match is_standard(path) {
            true => same_file::Handle::stdin().ok(),
            false => file(path),
        };
        if file(&self.name).is_some_and(|own| inputs.iter().filter_map(input).any(|it| it == own)) {
            let name = self.name.display();
            return Err(Failure::Other(format!("{name} is an input, and would be overwritten")));
        }
        Ok(())
    }

    /// `content` is told whether it goes to a terminal. A reader that has gone away is no failure.
    pub(crate) fn write(
        &self,
        content: impl FnOnce(&mut Out, bool) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let _span = tracing::info_span!("write").entered();
        let fill = |sink: &mut dyn Write, is_terminal: bool| {
            let mut out = BufWriter::with_capacity(BUFFER_BYTES, sink);
            content(&mut out, is_terminal).and_then(|()| out.flush())
        };
        let outcome = match &self.kind {
            Kind::StandardOutput => fill(&mut io::stdout().lock(), io::stdout().is_terminal()),
            Kind::StandardError => fill(&mut io::stderr().lock(), io::stderr().is_terminal()),
            Kind::Descriptor(number) => {
                duplicate(*number).and_then(|stream| fill(&mut &stream, stream.is_terminal()))
            }
            Kind::Stream(path) => File::options()
                .append(true)
                .open(path)
                .and_then(|stream| fill(&mut &stream, stream.is_terminal())),
            Kind::File(path) => Draft::beside(path).and_then(|mut draft| {
                fill(draft.file(), false)?;
                draft.replace(path)
            }),
        };
        match outcome {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Failure::file("write", &self.name, &error))
            }
            _ => Ok(()),
        }
    }
}

/// What `path` leads to, if a result can be written there. Nothing is changed by trying.
fn writable(path: &Path) -> io::Result<Kind> {
    let end = match follow(path)? {
        End::Descriptor(1) => return Ok(Kind::StandardOutput),
        End::Descriptor(2) => return Ok(Kind::StandardError),
        End::Descriptor(number) => return duplicate(number).map(|_| Kind::Descriptor(number)),
        End::Path(end) => end,
    };
    match fs::metadata(&end) {
        Ok(metadata) if metadata.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Ok(metadata) if !metadata.is_file() => return stream(end),
        Ok(metadata) if metadata.permissions().readonly() => {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        Ok(_) => drop(File::options().write(true).open(&end)?),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {}
        Err(error) => return Err(error),
    }
    let no_draft = |error| io::Error::other(format!("no file can be made in its folder: {error}"));
    Draft::beside(&end).map_err(no_draft)?;
    Ok(Kind::File(end))
}

/// Opening a pipe would wait for its reader, and closing it again would end that reader's input.
fn stream(path: PathBuf) -> io::Result<Kind> {
    #[cfg(unix)]
    nix::unistd::access(&path, nix::unistd::AccessFlags::W_OK)?;
    Ok(Kind::Stream(path))
}

/// A duplicate shares the descriptor's position and its mode, which opening its file again would not.
#[cfg(unix)]
fn duplicate(descriptor: i32) -> io::Result<File> {
    use nix::fcntl::{FcntlArg, OFlag, fcntl};

    let copy = filedescriptor::FileDescriptor::dup(&descriptor).and_then(|copy| copy.as_file());
    let file = copy.map_err(|_| io::Error::other("it is not open"))?;
    let mode = OFlag::from_bits_retain(fcntl(&file, FcntlArg::F_GETFL)?) & OFlag::O_ACCMODE;
    if mode == OFlag::O_RDONLY {
        Err(io::Error::other("it is open for reading only"))
    } else {
        Ok(file)
    }
}

#[cfg(not(unix))]
fn duplicate(_: i32) -> io::Result<File> {
    Err(io::ErrorKind::Unsupported.into())
}
