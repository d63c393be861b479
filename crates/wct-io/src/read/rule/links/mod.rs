//! Reads links: from columns that name jobs, from a graph's arrows, and from tables of links.

mod columns;
mod ends;
mod kinds;
mod lags;
mod mentions;
mod namings;
mod reading;
mod strays;
mod table;

pub(super) use self::columns::read as read_columns;
pub(super) use self::lags::{ask as ask_about_lag, has_lag, is_other_kind};
pub(super) use self::mentions::{Finder, words};
pub(super) use self::table::{add_arcs, read as read_table};
