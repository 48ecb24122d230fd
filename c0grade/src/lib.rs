//! Grades a replacement for one stage.
