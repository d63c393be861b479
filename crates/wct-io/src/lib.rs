//! File formats and the HTML report of the wct scheduler.
