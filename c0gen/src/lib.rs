//! Random test programs, and a reducer for those that fail.
