//! The reader's options on the command line. `wct-io` lists them.

use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use wct_io::{Flag, Setting, Takes, printable};

/// In the order in which they were given.
pub(crate) struct Settings(pub(crate) Vec<Setting>);

fn argument(flag: Flag) -> Arg {
    let arg = Arg::new(flag.name()).long(flag.name()).help(flag.help());
    let arg = arg.global(true).help_heading("Input");
    match flag.takes() {
        Takes::Nothing => arg.num_args(0).default_missing_value(""),
        _ => arg.value_name(flag.value_name()).allow_hyphen_values(true),
    }
    // Two answers may bring the same option.
    .action(ArgAction::Append)
}

impl Args for Settings {
    fn augment_args(command: Command) -> Command {
        command.args(Flag::ALL.iter().copied().map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Settings {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut placed = Vec::new();
        for &flag in Flag::ALL {
            let values = matches.get_many::<String>(flag.name()).into_iter().flatten();
            for (value, place) in values.zip(matches.indices_of(flag.name()).into_iter().flatten())
            {
                let settings = flag.parse(value).ok_or_else(|| {
                    let (name, like) = (flag.name(), flag.value_name());
                    let message = format!("--{name} takes {like}, and not `{}`", printable(value));
                    clap::Error::raw(ErrorKind::InvalidValue, message)
                })?;
                placed.extend(settings.into_iter().map(|setting| (place, setting)));
            }
        }
        placed.sort_by_key(|&(place, _)| place);
        Ok(Self(placed.into_iter().map(|(_, setting)| setting).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
