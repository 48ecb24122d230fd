//! Without the feature `native`, or off x86-64 Linux, the interpreter runs everything.

use super::interpreter::Machine;

pub enum Translation {}

impl Translation {
    pub fn new(_: &Machine) -> Option<Self> {
        None
    }

    pub fn run(&self, _: &mut Machine) -> bool {
        match *self {}
    }
}
