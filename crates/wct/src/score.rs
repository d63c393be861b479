//! Scores an answer from anywhere.
