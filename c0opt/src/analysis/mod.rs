//! What the passes find out about a program. Nothing here changes what it does.

pub mod calls;
mod cfg;
pub mod effects;
mod facts;
mod frequency;
pub mod induction;
mod interval;
mod linear;
mod loops;
mod order;
mod ranges;
pub mod summaries;
mod users;
mod widen;

pub use cfg::Cfg;
pub use facts::Place;
pub use frequency::Frequency;
pub use interval::Interval;
pub use linear::{Linear, Term};
pub use loops::{LoopShape, Loops};
pub use ranges::Ranges;
pub use users::{User, Users};
