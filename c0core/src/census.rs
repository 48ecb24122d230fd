//! Counts how often each rewrite of the optimiser and the back end fires, so that tests can tell
//! which ones they never reach. Only builds with debug assertions count.

use std::cell::RefCell;
use std::collections::BTreeMap;

pub use inventory;

/// A place that rewrites code, as `module: what it does`.
pub struct Rewrite(pub &'static str);

inventory::collect!(Rewrite);

/// How often each rewrite has fired.
pub type Counts = BTreeMap<&'static str, u64>;

thread_local! {
    static COUNTS: RefCell<Counts> = const { RefCell::new(Counts::new()) };
}

/// Names a rewrite where it fires. With a second argument, it gives that value.
#[doc(hidden)]
#[macro_export]
macro_rules! rewrite {
    ($name:literal) => {{
        #[cfg(debug_assertions)]
        {
            const NAME: &str = concat!(module_path!(), ": ", $name);
            $crate::census::inventory::submit!($crate::census::Rewrite(NAME));
            $crate::census::count(NAME);
        }
    }};
    ($name:literal, $result:expr) => {{
        let result = $result;
        $crate::rewrite!($name);
        result
    }};
}

pub fn count(name: &'static str) {
    COUNTS.with_borrow_mut(|counts| *counts.entry(name).or_default() += 1);
}

/// The counts of this thread since they were last taken. Every rewrite has one, if only 0.
pub fn take() -> Counts {
    let mut counts = COUNTS.take();
    inventory::iter::<Rewrite>().for_each(|rewrite| _ = counts.entry(rewrite.0).or_default());
    counts
}
