//! Questions about a state that is never built.

use std::collections::BTreeMap;
use std::fmt;

use super::error::{distinct_within, width_within};
use super::state::{is_close, parse_bits};
use super::{QuantumError, Result, State, bit_string, bits_of};
use crate::eval::{EvalError, Limits, Meter, Pending, Reading, Superposition};
use crate::scalar::{Complex64, Scalar, ring_name};
use crate::term::Term;

/// The most qubits of a marginal distribution, which has an entry for each outcome.
pub(crate) const MAX_MARGINAL: usize = 16;

/// A term of λlin whose result is a state, with the arithmetic left until a question is asked.
///
/// One amplitude, the distribution of a few qubits or an expectation value often takes milliseconds
/// where the whole [`State`] would not fit in any memory. Where building the state is the quicker
/// way, that is done. A question that is too wide either way is refused at once, with
/// [`EvalError::StateMemory`].
///
/// ```
/// use lam::quantum::{Circuit, LazyState, Matrix, ket};
/// use lam::Term;
///
/// let mut circuit = Circuit::new(200);
/// for qubit in 0..100 {
///     circuit.apply(&Matrix::ry(1.0), &[qubit]).cnot(qubit, qubit + 100).h(qubit);
/// }
/// let state = LazyState::of(&Term::app(circuit.term()?, ket(&"0".repeat(200))?))?;
/// assert!((state.marginal(&[150])?["1"] - 0.5f64.sin().powi(2)).abs() < 1e-12);
/// # Ok::<(), lam::quantum::QuantumError>(())
/// ```
#[derive(Clone)]
pub struct LazyState<S = Complex64> {
    term: Term<S>,
    limits: Limits,
    form: Form<S>,
}

#[derive(Clone)]
enum Form<S> {
    /// With the value of each qubit.
    Open(Superposition<S>, Vec<Reading>),
    Built(State<S>),
}

/// The outer error is for a limit, which another way to the answer might not hit.
type Answer<T> = Result<Result<T>, Box<EvalError>>;

/// An answer from the factors and the qubits.
type Narrow<'n, S, T> = &'n dyn Fn(&Superposition<S>, &[Reading], &Meter) -> Answer<T>;

impl<S: Scalar> LazyState<S> {
    /// Runs `term`, within the default limits.
    ///
    /// # Errors
    /// If a limit is hit, or the result is not a register.
    pub fn of(term: &Term<S>) -> Result<Self> {
        Self::within(term, Limits::new())
    }

    /// [`of`](Self::of) with other limits, which hold for each question too.
    ///
    /// # Errors
    /// As for [`of`](Self::of).
    pub fn within(term: &Term<S>, limits: Limits) -> Result<Self> {
        let meter = Meter::new(limits.clone());
        let form = match Pending::of(term, &meter)? {
            Pending::Done(result) => Form::Built(result.try_into()?),
            Pending::Open(open) => match qubits(&open) {
                Some(qubits) => Form::Open(open, qubits),
                // What is no register may yet cancel.
                None => Form::Built(open.evaluation(&meter)?.try_into()?),
            },
        };
        Ok(Self { term: term.clone(), limits, form })
    }

    /// The width of its registers.
    pub fn qubits(&self) -> usize {
        match &self.form {
            Form::Open(_, qubits) => qubits.len(),
            Form::Built(state) => state.qubits(),
        }
    }

    /// The amplitude of a basis state, such as `"011"`.
    ///
    /// # Errors
    /// Unless `bits` has a `0` or a `1` for each qubit. Or if a limit is hit.
    pub fn amplitude(&self, bits: &str) -> Result<S> {
        Ok(self.amplitudes(&[bits], |_| {})?.swap_remove(0))
    }

    /// The amplitudes of several basis states. `progress` is told now and then what fraction of the
    /// current attempt is done.
    ///
    /// # Errors
    /// As for [`amplitude`](Self::amplitude).
    pub fn amplitudes(&self, all: &[impl AsRef<str>], progress: impl Fn(f64)) -> Result<Vec<S>> {
        let all: Vec<Vec<bool>> = all
            .iter()
            .map(|bits| parse_bits(bits.as_ref(), self.qubits()))
            .collect::<Result<_>>()?;
        let narrow = |open: &Superposition<S>, qubits: &[Reading], meter: &Meter| {
            let of = |bits: &Vec<bool>| {
                open.coefficient(qubits.iter().zip(bits.iter().map(|&b| b.into())), meter)
            };
            all.iter().map(of).collect::<Result<_, _>>().map(Ok)
        };
        self.ask(&progress, &narrow, &|state, _| {
            Ok(Ok(all.iter().map(|bits| state.amplitude_of(bits)).collect()))
        })
    }

    /// The probability of each possible outcome of measuring `qubits`, whose bits come in that
    /// order.
    ///
    /// # Errors
    /// Unless the state is normalised, and `qubits` are 1 to 16 of its qubits. Or if a limit is hit.
    pub fn marginal(&self, qubits: &[usize]) -> Result<BTreeMap<String, f64>> {
        self.marginal_with_progress(qubits, &|_| {})
    }

    pub(crate) fn marginal_with_progress(
        &self,
        shown: &[usize],
        progress: &dyn Fn(f64),
    ) -> Result<BTreeMap<String, f64>> {
        distinct_within(self.qubits(), shown.iter().copied())?;
        width_within(MAX_MARGINAL, shown.len(), "qubits of a lazy marginal")?;
        let narrow = |open: &Superposition<S>, qubits: &[Reading], meter: &Meter| {
            let chances = open.overlap(open, [qubits; 2], (shown, 2), meter)?;
            Ok(normalized(chances).map(|chances| {
                let chances =
                    chances.iter().map(|chance| chance.to_complex().map_or(0.0, |z| z.re));
                let possible = chances.enumerate().filter(|&(_, chance)| chance > 0.0);
                possible
                    .map(|(at, chance)| (bit_string(bits_of(at, shown.len())), chance))
                    .collect()
            }))
        };
        self.ask(progress, &narrow, &|state, _| Ok(state.marginal(shown)))
    }

    /// `⟨ψ|O|ψ⟩`, where `observable` is a gate `O` on the whole register. Gates that cannot affect
    /// the qubits that it acts on cancel, and cost nothing.
    ///
    /// # Errors
    /// If the state is not normalised, `observable` does not give a state of the same width, or a
    /// limit is hit.
    pub fn expectation(&self, observable: &Term<S>) -> Result<S> {
        let applied = Term::app(observable.clone(), self.term.clone());
        let image = match Pending::of(&applied, &Meter::new(self.limits.clone()))? {
            Pending::Open(image) => {
                qubits(&image).filter(|own| own.len() == self.qubits()).zip(Some(image))
            }
            Pending::Done(_) => None,
        };
        let narrow = |open: &Superposition<S>, qubits: &[Reading], meter: &Meter| {
            // Only the whole state can say what is wrong with the observable.
            let Some((others, image)) = &image else {
                return Err(EvalError::StateMemory(self.limits.memory()).into());
            };
            if let Err(error) = normalized(open.overlap(open, [qubits; 2], (&[], 2), meter)?) {
                return Ok(Err(error));
            }
            let value = open.overlap(image, [qubits, others], (&[], 2), meter)?;
            Ok(value.and_then(|mut value| value.pop()).ok_or_else(no_conjugates::<S>))
        };
        self.ask(&|_| {}, &narrow, &|state, meter| state.expectation_within(observable, meter))
    }

    /// Answers by a `narrow` contraction or from the `whole` state, whichever is quicker.
    fn ask<T>(
        &self,
        progress: &dyn Fn(f64),
        narrow: Narrow<S, T>,
        whole: &dyn Fn(&State<S>, &Meter) -> Answer<T>,
    ) -> Result<T> {
        let meter = Meter::with_progress(self.limits.clone(), progress);
        match &self.form {
            Form::Built(state) => whole(state, &meter)?,
            Form::Open(open, qubits) => {
                let built = || match State::try_from(open.evaluation(&meter)?) {
                    Ok(state) => whole(&state, &meter),
                    Err(error) => Ok(Err(error)),
                };
                meter.first_of(open.len(), [&|| narrow(open, qubits, &meter), &built])?
            }
        }
    }
}

impl<S: Scalar> fmt::Debug for LazyState<S> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "LazyState({} qubits)", self.qubits())
    }
}

/// The qubits of a result that is a register under every assignment.
fn qubits<S: Scalar>(open: &Superposition<S>) -> Option<Vec<Reading>> {
    let reading = |qubit| {
        let choice = open.template.choice(qubit);
        let options = choice.map_or(std::slice::from_ref(qubit), |choice| &choice.options);
        let values =
            options.iter().map(|bit| bit.as_bit().map(usize::from)).collect::<Option<_>>()?;
        Some(Reading { index: choice.map(|choice| choice.index), values })
    };
    open.template.term.components().map(reading).collect()
}

fn no_conjugates<S: Scalar>() -> QuantumError {
    QuantumError::Ring(format!(
        "this needs complex numbers, and a scalar of {} is none: instantiate any unknowns first",
        ring_name::<S>()
    ))
}

/// `chances`, if they add up to one.
fn normalized<S: Scalar>(chances: Option<Vec<S>>) -> Result<Vec<S>> {
    let chances = chances.ok_or_else(no_conjugates::<S>)?;
    let total = chances.iter().fold(S::zero(), |total, chance| total.plus(chance));
    let square = total.to_complex().ok_or_else(no_conjugates::<S>)?;
    if is_close(&total, &S::one()) {
        Ok(chances)
    } else {
        Err(QuantumError::NotNormalized(square.re.sqrt()))
    }
}
