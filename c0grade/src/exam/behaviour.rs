//! What a student's code must do in one trial, and what it may spend on that.

use c0artifacts::quads;
use c0core::Weights;
use c0pipe::Stage;

use super::Stages;
use super::execute::{BEST_LEVEL, Budget, Code};
use super::reference::Run;
use crate::suite::SpeedMark;

/// Stands in for the cost of a program that the reference cannot run.
const UNKNOWN_COST: f64 = 1e7;

/// What a program does on one input.
pub struct Behaviour {
    /// The trial's input, as a student's code gets it.
    pub input: String,
    pub output: String,
    pub status: u8,
    pub budget: Budget,
    /// `None` if only a key says what the program does.
    pub costs: Option<Costs>,
    /// Whether MARS is too small even for the reference's assembly.
    pub outgrows_mars: bool,
}

/// What the reference's code spends.
#[derive(Clone, Copy, Default)]
pub struct Costs {
    /// How many unoptimised quadruples run.
    pub quads_run: f64,
    pub o0: f64,
    pub o2: f64,
    /// The cost that earns all the points for speed.
    pub mark: f64,
}

/// The reference's code for one program, beside which a stage's is measured.
pub struct Yardstick {
    stage: Stages,
    weights: Weights,
    plain: Code,
    optimised: Code,
    /// The code whose cost is the mark, unless that is the optimised one; and the share of it.
    mark: Option<(Code, f64)>,
}

impl Yardstick {
    pub fn new(
        stage: Stages,
        weights: Weights,
        mark: Option<&SpeedMark>,
        quads: &quads::Program,
    ) -> Self {
        let level = if stage.writes_assembly() { 0 } else { BEST_LEVEL };
        let optimised = Code::compiled(
            weights,
            c0pipe::optimize_for(weights, quads.clone(), BEST_LEVEL),
            BEST_LEVEL,
        );
        let mark = mark.map(|mark| match mark {
            &SpeedMark::Level(own) => (
                Code::compiled(
                    weights,
                    c0pipe::optimize_for(weights, quads.clone(), own),
                    own.max(level),
                ),
                1.0,
            ),
            SpeedMark::Passes(names) => {
                let named =
                    |name: &String| c0opt::PASSES.iter().copied().find(|pass| pass.name == name);
                let passes: Vec<_> = names.iter().filter_map(named).collect();
                (
                    Code::compiled(
                        weights,
                        c0opt::run_passes_for(weights, quads.clone(), BEST_LEVEL, &passes, None),
                        BEST_LEVEL,
                    ),
                    1.0,
                )
            }
            &SpeedMark::Ratio(ratio) => (Code::compiled(weights, quads.clone(), level), ratio),
        });
        Yardstick {
            stage,
            weights,
            plain: Code::compiled(weights, quads.clone(), level),
            optimised,
            mark,
        }
    }

    /// For a `run` that has ended with `status`.
    pub fn measure(&self, input: String, output: &str, status: u8, run: &Run) -> Behaviour {
        let [plain, optimised] =
            [&self.plain, &self.optimised].map(|code| code.run(&input, run.budget));
        let costs = Costs {
            quads_run: run.execution.cost(Weights::default()),
            o0: plain.cost(self.weights),
            o2: optimised.cost(self.weights),
            mark: match &self.mark {
                Some((code, share)) => share * code.run(&input, run.budget).cost(self.weights),
                None => optimised.cost(self.weights),
            },
        };
        let steps = if self.stage.writes_assembly() {
            plain.cost(Weights::default())
        } else {
            costs.quads_run
        };
        // An optimiser may load an element early and then ignore it.
        let budget =
            Budget::beside(steps, output.len(), run.strict && self.stage.last() == Stage::Ir);
        let outgrows_mars = self.stage.writes_assembly()
            && !(self.optimised.fits_mars(&input) || self.plain.fits_mars(&input));
        Behaviour {
            input,
            output: output.to_owned(),
            status,
            budget,
            costs: Some(costs),
            outgrows_mars,
        }
    }
}

impl Behaviour {
    pub fn unmeasured(input: String, output: &str) -> Self {
        let budget = Budget::beside(UNKNOWN_COST, output.len(), false);
        Behaviour {
            input,
            output: output.to_owned(),
            status: 0,
            budget,
            costs: None,
            outgrows_mars: false,
        }
    }
}

impl Costs {
    /// `None` unless all are known.
    pub fn total(behaviours: &[Behaviour]) -> Option<Costs> {
        behaviours.iter().try_fold(Costs::default(), |sum, behaviour| {
            let Costs { quads_run, o0, o2, mark } = behaviour.costs?;
            Some(Costs {
                quads_run: sum.quads_run + quads_run,
                o0: sum.o0 + o0,
                o2: sum.o2 + o2,
                mark: sum.mark + mark,
            })
        })
    }
}
