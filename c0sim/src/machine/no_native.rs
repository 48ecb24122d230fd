//! On other hosts than x86-64 Linux there is no translation, and the interpreter runs everything.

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
