//! Runs the Rust examples of the README and of the manual as tests.
#![cfg_attr(doctest, doc = include_str!("../README.md"))]

#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
mod rust {}
