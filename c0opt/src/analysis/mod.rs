//! What the passes find out about a program. Nothing here changes what it does.

pub mod calls;
pub mod effects;
mod facts;
mod frequency;
pub mod induction;
mod linear;
mod loops;
mod order;
mod ranges;
pub mod summaries;
mod users;
mod widen;

pub use facts::Place;
pub use frequency::Frequency;
pub use linear::{Linear, Term};
pub use loops::{LoopShape, Loops};
pub use ranges::Ranges;
pub use users::{User, Users};
