//! One module for each of the driver's commands.

pub mod build;
pub mod check;
pub mod debug;
pub mod explain;
pub mod explore;
pub mod generate;
pub mod grammar;
pub mod langs;
pub mod manuals;
pub mod reduce;
pub mod run;
