//! Where a result goes. A place that cannot take it is refused before any work is done.

#[cfg(unix)]
mod access;
mod draft;
mod place;

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use self::draft::Draft;
use self::place::Place;
use crate::failure::Failure;
use crate::input::is_standard;

pub(crate) type Out<'a> = BufWriter<&'a mut dyn Write>;

const BUFFER_BYTES: usize = 1 << 16;

pub(crate) struct Destination {
    /// As the user wrote it.
    name: PathBuf,
    place: Place,
}

impl Destination {
    /// The place that `path` names; standard output for `-` or none.
    pub(crate) fn new(path: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = path.filter(|path| !is_standard(path)) else {
            return Ok(Self { name: "standard output".into(), place: Place::StandardOutput });
        };
        let place = Place::of(path).and_then(|place| rehearse(&place).map(|()| place));
        Ok(Self {
            name: path.into(),
            place: place.map_err(|it| Failure::file("write", path, &it))?,
        })
    }

    pub(crate) fn is_standard_output(&self) -> bool {
        self.place == Place::StandardOutput
    }

    /// Whether two results would replace each other, or run together.
    pub(crate) fn clashes_with(&self, other: &Self) -> bool {
        self.place == other.place && self.place != Place::Stream("/dev/null".into())
    }

    /// Refuses a file whose name has one of these `extensions`, with `advice` on what to do.
    pub(crate) fn refuse_extensions(
        &self,
        extensions: &[&str],
        advice: &str,
    ) -> Result<(), Failure> {
        let Place::File(file) = &self.place else { return Ok(()) };
        for own in [&self.name, file].into_iter().filter_map(|path| path.extension()) {
            if let Some(found) = extensions.iter().find(|other| own.eq_ignore_ascii_case(other)) {
                let name = self.name.display();
                return Err(Failure::Other(format!("cannot write {name} as .{found}: {advice}")));
            }
        }
        Ok(())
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
        let outcome = match &self.place {
            Place::StandardOutput => fill(&mut io::stdout().lock(), io::stdout().is_terminal()),
            #[cfg(unix)]
            Place::Descriptor(number) => {
                duplicate(*number).and_then(|stream| fill(&mut &stream, stream.is_terminal()))
            }
            Place::Stream(path) => File::options()
                .append(true)
                .open(path)
                .and_then(|stream| fill(&mut &stream, stream.is_terminal())),
            Place::File(path) => Draft::of(path).and_then(|mut draft| {
                fill(draft.file(), false)?;
                draft.publish()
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

/// Whether a result could be written there. Nothing is changed by trying.
fn rehearse(place: &Place) -> io::Result<()> {
    match place {
        Place::File(path) => Draft::of(path).map(drop),
        #[cfg(unix)]
        Place::Descriptor(number) => duplicate(*number)?.write(&[]).map(drop),
        // Opening a pipe would wait for its reader, and closing it would end that reader's input.
        #[cfg(unix)]
        Place::Stream(path) => Ok(nix::unistd::access(path, nix::unistd::AccessFlags::W_OK)?),
        _ => Ok(()),
    }
}

/// A duplicate shares the descriptor's position and its mode, which opening its file again would not.
#[cfg(unix)]
fn duplicate(descriptor: i32) -> io::Result<File> {
    let copy = filedescriptor::FileDescriptor::dup(&descriptor).and_then(|copy| copy.as_file());
    copy.map_err(|_| io::Error::other("it is not open"))
}
