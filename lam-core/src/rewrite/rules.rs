//! Figure 1: one match arm for each rule, in the paper's order.

use std::fmt;

use super::{Context, System};
use crate::scalar::Scalar;
use crate::term::Kind::{App, Lam, Scale, Sum, Zero};
use crate::term::Term;

macro_rules! rules {
    ($($rule:ident $name:literal $equation:literal,)*) => {
        /// A rule of Figure 1. The context rules are the [`Context`]s of a position.
        ///
        /// ```
        /// use lam::rewrite::Rule;
        ///
        /// assert_eq!("one-times".parse(), Ok(Rule::OneTimes));
        /// assert_eq!(Rule::OneTimes.equation(), "1.M → M");
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = concat!("`", $name, "`: `", $equation, "`")] $rule,)*
        }

        impl Rule {
            /// Every rule, in the paper's order.
            pub const ALL: &[Self] = &[$(Self::$rule),*];

            /// The name in traces and in JSON, such as `beta-v`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$rule => $name,)* }
            }

            /// The rule as the paper prints it, such as `(λx.M) B → M[x:=B]`.
            pub fn equation(self) -> &'static str {
                match self { $(Self::$rule => $equation,)* }
            }
        }
    };
}

rules! {
    BetaN "beta-n" "(λx.M) N → M[x:=N]",
    AppSum "app-sum" "(M + N) L → M L + N L",
    AppScale "app-scale" "(α.M) N → α.(M N)",
    AppZero "app-zero" "(0) M → 0",
    BetaV "beta-v" "(λx.M) B → M[x:=B]",
    LeftSum "left-sum" "(M + N) V → M V + N V",
    LeftScale "left-scale" "(α.M) V → α.(M V)",
    LeftZero "left-zero" "(0) V → 0",
    RightSum "right-sum" "B (M + N) → B M + B N",
    RightScale "right-scale" "B (α.M) → α.(B M)",
    RightZero "right-zero" "B (0) → 0",
    AssoLeft "asso-left" "M + (N + L) → (M + N) + L",
    AssoRight "asso-right" "(M + N) + L → M + (N + L)",
    Com "com" "M + N → N + M",
    FactorBoth "factor-both" "α.M + β.M → (α+β).M",
    FactorLeft "factor-left" "α.M + M → (α+1).M",
    FactorNone "factor-none" "M + M → (1+1).M",
    ScaleScale "scale-scale" "α.(β.M) → (αβ).M",
    ScaleSum "scale-sum" "α.(M + N) → α.M + α.N",
    OneTimes "one-times" "1.M → M",
    ZeroTimes "zero-times" "0.M → 0",
    ScaleZero "scale-zero" "α.0 → 0",
    ZeroPlus "zero-plus" "0 + M → M",
}

impl Rule {
    /// Whether this is β. Every other rule is algebraic.
    pub fn is_beta(self) -> bool {
        matches!(self, Self::BetaN | Self::BetaV)
    }

    /// Whether this is associativity or commutativity, which only rearrange a sum.
    pub fn is_rearrangement(self) -> bool {
        matches!(self, Self::AssoLeft | Self::AssoRight | Self::Com)
    }

    /// Whether this is one of the vector space rules, which all the calculi have.
    pub fn is_vector_space(self) -> bool {
        self >= Self::AssoLeft
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl System {
    /// What `rule` makes of the whole of `redex`, if it applies.
    pub(crate) fn contract<S: Scalar>(self, rule: Rule, redex: &Term<S>) -> Option<Term<S>> {
        match redex.kind() {
            App(function, argument) if self == Self::Alg => by_name(rule, function, argument),
            App(function, argument) => self.by_value(rule, function, argument),
            Sum(left, right) => on_sum(rule, left, right),
            Scale(scalar, scaled) => on_scaling(rule, scalar, scaled),
            _ => None,
        }
    }

    /// The subterm that a context rule lets reduce, if it applies.
    pub(crate) fn enter<S>(self, context: Context, term: &Term<S>) -> Option<&Term<S>> {
        match (context, term.kind()) {
            // M → M'  gives  V M → V M', in λlin only
            (Context::Argument, App(v, m)) => (self != Self::Alg && v.is_value()).then_some(m),
            // M → M'  gives  M N → M' N,  α.M → α.M',  M + N → M' + N  and  N + M → N + M'
            _ => context.of(term),
        }
    }

    /// The side condition of left linearity, the one place where `LinRelaxed` differs from `Lin`.
    pub(crate) fn is_left_linear_on<S>(self, argument: &Term<S>) -> bool {
        self != Self::Lin || argument.is_value()
    }

    /// The rules specific to λlin.
    fn by_value<S: Scalar>(
        self,
        rule: Rule,
        function: &Term<S>,
        argument: &Term<S>,
    ) -> Option<Term<S>> {
        let (v, left) = (argument, self.is_left_linear_on(argument));
        let (b, right) = (function, function.is_base_value());
        Some(match (rule, function.kind(), argument.kind()) {
            // (λx.M) B → M[x:=B]
            (Rule::BetaV, Lam(_, m), _) if argument.is_base_value() => m.instantiate(argument),
            // (M + N) V → M V + N V
            (Rule::LeftSum, Sum(m, n), _) if left => app(m, v) + app(n, v),
            // (α.M) V → α.(M V)
            (Rule::LeftScale, Scale(alpha, m), _) if left => app(m, v) * alpha.clone(),
            // (0) V → 0
            (Rule::LeftZero, Zero, _) if left => Term::zero(),
            // B (M + N) → B M + B N
            (Rule::RightSum, _, Sum(m, n)) if right => app(b, m) + app(b, n),
            // B (α.M) → α.(B M)
            (Rule::RightScale, _, Scale(alpha, m)) if right => app(b, m) * alpha.clone(),
            // B (0) → 0
            (Rule::RightZero, _, Zero) if right => Term::zero(),
            _ => return None,
        })
    }
}

/// The rules specific to λalg.
fn by_name<S: Scalar>(rule: Rule, function: &Term<S>, argument: &Term<S>) -> Option<Term<S>> {
    Some(match (rule, function.kind()) {
        // (λx.M) N → M[x:=N]
        (Rule::BetaN, Lam(_, m)) => m.instantiate(argument),
        // (M + N) L → M L + N L
        (Rule::AppSum, Sum(m, n)) => app(m, argument) + app(n, argument),
        // (α.M) N → α.(M N)
        (Rule::AppScale, Scale(alpha, m)) => app(m, argument) * alpha.clone(),
        // (0) M → 0
        (Rule::AppZero, Zero) => Term::zero(),
        _ => return None,
    })
}

/// The vector space rules whose redex is `left + right`.
fn on_sum<S: Scalar>(rule: Rule, left: &Term<S>, right: &Term<S>) -> Option<Term<S>> {
    Some(match (rule, left.kind(), right.kind()) {
        // M + (N + L) → (M + N) + L
        (Rule::AssoLeft, _, Sum(n, l)) => (left + n) + l,
        // (M + N) + L → M + (N + L)
        (Rule::AssoRight, Sum(m, n), _) => m + (n + right),
        // M + N → N + M
        (Rule::Com, _, _) => right + left,
        // α.M + β.M → (α+β).M
        (Rule::FactorBoth, Scale(alpha, m), Scale(beta, n)) if m == n => m * alpha.plus(beta),
        // α.M + M → (α+1).M
        (Rule::FactorLeft, Scale(alpha, m), _) if m == right => m * alpha.plus(&S::one()),
        // M + M → (1+1).M
        (Rule::FactorNone, _, _) if left == right => left * S::one().plus(&S::one()),
        // 0 + M → M
        (Rule::ZeroPlus, Zero, _) => right.clone(),
        _ => return None,
    })
}

/// The vector space rules whose redex is `alpha.scaled`.
fn on_scaling<S: Scalar>(rule: Rule, alpha: &S, scaled: &Term<S>) -> Option<Term<S>> {
    Some(match (rule, scaled.kind()) {
        // α.(β.M) → (αβ).M
        (Rule::ScaleScale, Scale(beta, m)) => m * alpha.times(beta),
        // α.(M + N) → α.M + α.N
        (Rule::ScaleSum, Sum(m, n)) => m * alpha.clone() + n * alpha.clone(),
        // 1.M → M
        (Rule::OneTimes, _) if alpha.is_one() => scaled.clone(),
        // 0.M → 0
        (Rule::ZeroTimes, _) if alpha.is_zero() => Term::zero(),
        // α.0 → 0
        (Rule::ScaleZero, Zero) => Term::zero(),
        _ => return None,
    })
}

fn app<S: Scalar>(function: &Term<S>, argument: &Term<S>) -> Term<S> {
    Term::app(function.clone(), argument.clone())
}
