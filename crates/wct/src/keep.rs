//! See [`crate::one_machine`].

pub(crate) use crate::one_machine::keep_where_free;
