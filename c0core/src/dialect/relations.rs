//! How features depend on each other, and so which sets of them are a language.
//!
//! The build script of `c0lex` compiles this file too, so it uses nothing but `std`.

use super::catalogue::Feature::{self, *};
use super::catalogue::Features;

/// A feature, and others of which it needs one.
const NEEDS: &[(Feature, &[Feature])] = &[
    (NarrowStrings, &[FormatPrintf]),
    (NarrowStrings, &[NewlineEscape]),
    (HexFloats, &[Float, Double]),
    (HexFloats, &[Hex]),
    (Strings, &[Printf, Print, BarePrint, FormatPrintf, Putf, StringInitializers]),
    (LogicSymbols, &[Logic]),
    (Bool, &[ComparisonValues]),
    (ConstArrays, &[Const]),
    (ConstArrays, &[Arrays]),
    (Matrices, &[Arrays]),
    (ManyDimensions, &[Matrices]),
    (CommaSubscripts, &[Matrices]),
    (ClearedArrays, &[Arrays]),
    (ShortInitializers, &[Arrays]),
    (ShortInitializers, &[Initializers]),
    (StringInitializers, &[Arrays]),
    (StringInitializers, &[Initializers]),
    (StringInitializers, &[Char]),
    (StringInitializers, &[Strings]),
    (CutStrings, &[StringInitializers]),
    (ConstantsFirst, &[Const]),
    (RequiredVoid, &[VoidParameters]),
    (ConstParameters, &[Const]),
    (ArrayParameters, &[Arrays]),
    (Rows, &[ArrayParameters]),
    (Rows, &[Matrices]),
    (BracketArguments, &[ArrayParameters]),
    (MainKeyword, &[VoidMain, IntMain]),
    (ExitStatus, &[IntMain]),
    (BareDo, &[Do]),
    (CountedFor, &[For]),
    (ForLists, &[For]),
    (ForCalls, &[For]),
    (RequiredDefault, &[Switch]),
    (FallThrough, &[Switch]),
    (CaseLists, &[Switch]),
    (SignedLabels, &[Switch]),
    (Logic, &[BareCondition]),
    (AndOr, &[ComparisonValues]),
    (LooseNot, &[Logic]),
    (FlatConditions, &[Logic]),
    (ComparisonValues, &[BareCondition]),
    (ChainedComparisons, &[BareCondition]),
    (AssignmentValues, &[ComparisonValues]),
    (AssignmentValues, &[ExpressionStatements]),
    (RepeatedSigns, &[Signs]),
    (Mixing, &[Char]),
    (ExactTypes, &[Char]),
    (ExactTypes, &[Casts]),
    (CheckedSubscripts, &[Arrays]),
    (StrictSubscripts, &[Arrays]),
    (PrintfNewline, &[Printf]),
    (FormatPrintf, &[Strings]),
    (Putf, &[Strings]),
    (StringFormat, &[FormatPrintf, Putf]),
    (StringFormat, &[Char]),
    (StringFormat, &[Arrays]),
    (ScanfList, &[Scanf, Scan]),
    (WordInput, &[GetintStatement, GetintFunction]),
    (GetPut, &[Underscores]),
];

/// Features of which a language has at most one, and why.
const RIVALS: &[(&[Feature], &str)] = &[
    (&[Comments, BlockComments], "each says which comments there are"),
    (&[LeadingZeros, Octal], "`010` would be both 10 and 8"),
    (&[Escapes, CEscapes, ShortEscapes, NewlineEscape], "each says which escapes there are"),
    (&[LiteralValues, ConstantExpressions], "each says what an initial value may be"),
    (&[LiteralValues, ShortInitializers], "a list of literals has one for each element"),
    (&[LiteralValues, StringInitializers], "a list of literals has one for each element"),
    (&[LiteralValues, ConstArrays], "a constant is then one literal"),
    (&[ConstantsFirst, LateGlobals], "one fixes the order that the other frees"),
    (&[ConstantsFirst, LateDeclarations], "one fixes the order that the other frees"),
    (&[BareFunctions, RequiredVoid], "each says how a function without parameters is written"),
    (&[Rows, CommaSubscripts], "a row is written `a[i]`, of `a[i][j]`"),
    (&[Rows, BracketArguments], "a row is passed without `[]`"),
    (&[Rows, FunctionParameters], "nothing would check a row that is passed through a parameter"),
    (&[VoidMain, IntMain, TopLevelStatements], "each says where a program starts"),
    (&[MainKeyword, TopLevelStatements], "there is then no `main`"),
    (&[MainLast, TopLevelStatements], "there is then no `main`"),
    (&[LateDeclarations, TopLevelStatements], "the first statement ends the globals"),
    (&[LateDeclarations, Separators], "a declaration ends with `;`, and a statement would not"),
    (&[CaseLists, Separators], "a `;` would stand between both statements and cases"),
    (&[CountedFor, ForLists], "each says what stands in a `for`"),
    (&[CountedFor, ForCalls], "each says what stands in a `for`"),
    (&[Logic, AndOr], "each gives `&&` its rank"),
    (&[ChainedComparisons, AndOr], "each says what may follow a comparison"),
    (&[LooseNot, FlatConditions, ComparisonValues], "each says what `!` and `( )` may hold"),
    (&[Signs, LeadingSign], "each says where a sign may stand"),
    (&[ExactTypes, Mixing], "each says what mixing `int` and `char` is"),
    (&[ExactTypes, Float], "exact types are defined for `int` and `char` alone"),
    (&[ExactTypes, Double], "exact types are defined for `int` and `char` alone"),
    (&[ExactTypes, Bool], "exact types are defined for `int` and `char` alone"),
    (PRINT_STATEMENTS, "a language has one print statement"),
    (INPUTS, "a language reads its input in one way"),
];

pub const PRINT_STATEMENTS: &[Feature] = &[Printf, Print, BarePrint, FormatPrintf, Putf];
const INPUTS: &[Feature] =
    &[Scanf, Scan, BareInput, GetintStatement, GetintFunction, IoFunctions, GetPut, SysyLibrary];
const OUTPUTS: &[Feature] =
    &[Printf, Print, BarePrint, FormatPrintf, IoFunctions, GetPut, SysyLibrary];

impl Feature {
    /// Lists of features. It needs one from each.
    pub fn needs(self) -> impl Iterator<Item = &'static [Feature]> {
        NEEDS.iter().filter(move |need| need.0 == self).map(|need| need.1)
    }

    /// The features that cannot be on beside it, each with the reason.
    pub fn rivals(self) -> impl Iterator<Item = (Feature, &'static str)> {
        let groups = RIVALS.iter().filter(move |(group, _)| group.contains(&self));
        let members = groups.flat_map(|&(group, why)| group.iter().map(move |&it| (it, why)));
        members.filter(move |&(other, _)| other != self)
    }
}

impl Features {
    /// Leaves out each feature that lacks what it needs, as `fall-through` does without `switch`.
    pub fn in_effect(mut self) -> Features {
        while let Some(&(idle, _)) =
            NEEDS.iter().find(|&&(feature, needs)| self.has(feature) && !self.has_any(needs))
        {
            self = self.without(&[idle]);
        }
        self
    }

    /// These features, with those of `on` and without those of `off`. A feature that is switched on
    /// brings what it needs, and takes the place of its rivals.
    pub fn adjusted(self, mut on: Features, off: Features) -> Result<Features, String> {
        while let Some(&(feature, needs)) =
            NEEDS.iter().find(|&&(it, needs)| on.has(it) && needs.len() == 1 && !on.has(needs[0]))
        {
            if off.has(needs[0]) {
                return Err(lacking(feature, needs) + ", which is switched off");
            }
            on = on.with(needs);
        }
        let mut all = off.iter().fold(self, |all, feature| all.without(&[feature]));
        for feature in on.iter() {
            for (rival, why) in feature.rivals() {
                if on.has(rival) {
                    return Err(format!(
                        "`{}` cannot go with `{}`: {why}",
                        feature.name(),
                        rival.name()
                    ));
                }
                all = all.without(&[rival]);
            }
            all = all.with(&[feature]);
        }
        all.check(on).map(|()| all)
    }

    fn check(self, wanted: Features) -> Result<(), String> {
        let has = self.in_effect();
        let is_unmet = |&&(it, needs): &&(Feature, &[Feature])| {
            wanted.has(it) && needs.len() > 1 && !has.has_any(needs)
        };
        match NEEDS.iter().find(is_unmet) {
            Some(&(feature, needs)) => Err(lacking(feature, needs)),
            None if !has.has_any(OUTPUTS) => {
                Err(format!("no program could write: add {}", one_of(OUTPUTS)))
            }
            None if !has.has_any(INPUTS) => {
                Err(format!("no program could read: add {}", one_of(INPUTS)))
            }
            None if has.has(While) || has.has(For) && !has.has(CountedFor) => Ok(()),
            None => Err("no loop could test any condition first: \
                         add `while`, or `for` without `counted-for`"
                .to_owned()),
        }
    }
}

fn lacking(feature: Feature, needs: &[Feature]) -> String {
    format!("`{}` needs {}", feature.name(), one_of(needs))
}

fn one_of(features: &[Feature]) -> String {
    let names: Vec<_> = features.iter().map(|feature| format!("`{}`", feature.name())).collect();
    format!("{}{}", if names.len() > 1 { "one of " } else { "" }, names.join(", "))
}
