//! Keeps the plan up to date while jobs come and go.
