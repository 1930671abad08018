//! The surface syntax tree, and the derived forms that expand into it.

/// An index into a [`Tree`]. Being flat, a tree of any depth drops without recursion.
pub(super) type Id = usize;

/// A term or a scalar: only its place decides which.
#[derive(Clone, Copy, Debug)]
pub(super) enum Expr<'a> {
    Word(&'a str),
    Quoted(&'a str),
    Number(&'a str),
    Splice(usize),
    /// The variable of a hidden binder, as a de Bruijn index.
    Index(u32),
    Lam(Binder<'a>, Id),
    Juxtaposed(Id, Id),
    Times(Id, Id),
    Over(Id, Id),
    Plus(Id, Id),
    Negated(Id),
    Root(Id),
    Parenthesized(Id),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Binder<'a> {
    Written(&'a str),
    /// From a derived form. It captures nothing, and its name is only for printing.
    Hidden(&'static str),
}

/// Expressions, each with the token that an error in it points at.
#[derive(Debug, Default)]
pub(super) struct Tree<'a>(Vec<(Expr<'a>, usize)>);

impl<'a> Tree<'a> {
    pub(super) fn get(&self, id: Id) -> (Expr<'a>, usize) {
        self.0[id]
    }

    pub(super) fn at(&mut self, token: usize) -> Builder<'_, 'a> {
        Builder { tree: self, token }
    }
}

/// Adds expressions that all stem from one token.
pub(super) struct Builder<'t, 'a> {
    tree: &'t mut Tree<'a>,
    token: usize,
}

impl<'a> Builder<'_, 'a> {
    pub(super) fn add(&mut self, expr: Expr<'a>) -> Id {
        self.tree.0.push((expr, self.token));
        self.tree.0.len() - 1
    }

    pub(super) fn lams(
        &mut self,
        binders: impl DoubleEndedIterator<Item = Binder<'a>>,
        body: Id,
    ) -> Id {
        binders.rfold(body, |body, binder| self.add(Expr::Lam(binder, body)))
    }

    fn apps<const N: usize>(&mut self, function: Id, arguments: [Id; N]) -> Id {
        arguments.into_iter().fold(function, |f, x| self.add(Expr::Juxtaposed(f, x)))
    }

    fn selector(&mut self, names: &[&'static str], index: u32) -> Id {
        let body = self.add(Expr::Index(index));
        self.lams(names.iter().copied().map(Binder::Hidden), body)
    }

    /// `⟨M, N⟩ = λf. f M N`
    pub(super) fn pair(&mut self, first: Id, second: Id) -> Id {
        let f = self.add(Expr::Index(0));
        let body = self.apps(f, [first, second]);
        self.add(Expr::Lam(Binder::Hidden("f"), body))
    }

    /// `M ⊗ N = (λa b. ⟨a, b⟩) M N`
    pub(super) fn tensor(&mut self, first: Id, second: Id) -> Id {
        let [a, b] = [2, 1].map(|index| self.add(Expr::Index(index)));
        let pair = self.pair(a, b);
        let cons = self.lams(["a", "b"].map(Binder::Hidden).into_iter(), pair);
        self.apps(cons, [first, second])
    }

    /// `[M] = λ_. M`
    pub(super) fn delay(&mut self, body: Id) -> Id {
        self.add(Expr::Lam(Binder::Hidden("_"), body))
    }

    /// `{M} = M (λx. x)`
    pub(super) fn force(&mut self, thunk: Id) -> Id {
        let identity = self.selector(&["x"], 0);
        self.apps(thunk, [identity])
    }

    /// `let a = M in L` is `(λa. L) M`, and `let ⟨a, b, c⟩ = M in L` is `M (λa t. t (λb c. L))`.
    pub(super) fn binding(&mut self, names: &[&'a str], value: Id, body: Id) -> Id {
        let (outer, innermost) = names.split_at(names.len().saturating_sub(2));
        let mut receiver = self.lams(innermost.iter().copied().map(Binder::Written), body);
        for name in outer.iter().rev() {
            let rest = self.add(Expr::Index(0));
            let body = self.apps(rest, [receiver]);
            receiver = self.lams([Binder::Written(name), Binder::Hidden("t")].into_iter(), body);
        }
        if names.len() == 1 { self.apps(receiver, [value]) } else { self.apps(value, [receiver]) }
    }

    /// A ket of bits is a tuple. With `+` or `-` in it, it is a tensor product.
    pub(super) fn ket(&mut self, labels: &str) -> Option<Id> {
        let join = if labels.contains(['+', '-']) { Self::tensor } else { Self::pair };
        let qubits: Option<Vec<Id>> = labels.chars().rev().map(|label| self.qubit(label)).collect();
        qubits?.into_iter().reduce(|rest, qubit| join(self, qubit, rest))
    }

    fn qubit(&mut self, label: char) -> Option<Id> {
        if let Some(bit) = label.to_digit(2) {
            return Some(self.selector(&["x", "y"], bit));
        }
        let [zero, one] = [self.qubit('0')?, self.qubit('1')?].map(|basis| {
            let two = self.add(Expr::Number("2"));
            let root = self.add(Expr::Root(two));
            self.add(Expr::Over(basis, root))
        });
        let signed = match label {
            '+' => one,
            '-' => self.add(Expr::Negated(one)),
            _ => return None,
        };
        let sum = self.add(Expr::Plus(zero, signed));
        Some(self.add(Expr::Parenthesized(sum)))
    }
}
