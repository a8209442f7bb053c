//! The syntax of VeriPB 3, and the numbers that it gives to constraints.

use std::fmt::{self, Display, Formatter};
use std::io::{self, BufWriter, Write};
use std::ops::Not;

/// The number of a constraint.
pub(super) type Id = u64;

/// A variable or its negation, such as `y7`, `~z2`, or `y7_3` for a copy.
#[derive(Clone, Copy)]
pub(super) struct Literal {
    letter: char,
    number: u32,
    copy: u32,
    is_negated: bool,
}

impl Literal {
    pub(super) fn new(letter: char, number: usize, copy: u32) -> Self {
        Self { letter, number: number as u32, copy, is_negated: false }
    }

    /// The literal that says that this one is `value`.
    pub(super) fn is(self, value: bool) -> Self {
        if value { self } else { !self }
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }
}

impl Display for Literal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}{}", if self.is_negated { "~" } else { "" }, self.letter, self.number)?;
        if self.copy > 0 { write!(f, "_{}", self.copy) } else { Ok(()) }
    }
}

/// Literals with coefficients of any sign.
#[derive(Default)]
pub(super) struct Terms(pub(super) Vec<(i128, Literal)>);

impl FromIterator<(i128, Literal)> for Terms {
    fn from_iter<I: IntoIterator<Item = (i128, Literal)>>(terms: I) -> Self {
        Self(terms.into_iter().filter(|term| term.0 != 0).collect())
    }
}

impl Display for Terms {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|(coefficient, literal)| write!(f, "{coefficient} {literal} "))
    }
}

/// Σ terms ≥ right.
pub(super) struct Constraint {
    terms: Terms,
    right: i128,
}

impl Constraint {
    pub(super) fn new(terms: impl IntoIterator<Item = (i128, Literal)>, right: i128) -> Self {
        Self { terms: terms.into_iter().collect(), right }
    }

    pub(super) fn any(literals: impl IntoIterator<Item = Literal>) -> Self {
        Self::new(literals.into_iter().map(|literal| (1, literal)), 1)
    }

    /// All the literals hold. Their weights matter once it is added to another constraint.
    pub(super) fn all(weighted: impl IntoIterator<Item = (u64, Literal)>) -> Self {
        let terms: Terms = weighted.into_iter().map(|(weight, literal)| (weight.into(), literal)).collect();
        Self { right: terms.0.iter().map(|term| term.0).sum(), terms }
    }

    /// The constraint that this one holds if `condition` does.
    pub(super) fn provided(mut self, condition: Option<Literal>) -> Self {
        let degree = self.right - self.terms.0.iter().map(|term| term.0.min(0)).sum::<i128>();
        self.terms.0.extend(condition.map(|condition| (degree.max(1), !condition)));
        self
    }
}

impl Display for Constraint {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}>= {}", self.terms, self.right)
    }
}

/// A derivation by cutting planes, in reverse Polish notation.
pub(super) struct Polish(String);

impl Polish {
    pub(super) fn of(id: Id) -> Self {
        Self(id.to_string())
    }

    /// A weighted sum. It is added in pairs, since the checker copies both sides of each addition.
    pub(super) fn sum(summands: impl IntoIterator<Item = (u128, Self)>) -> Self {
        let (mut text, mut count) = (String::new(), 0u64);
        for (factor, summand) in summands.into_iter().filter(|summand| summand.0 > 0) {
            count += 1;
            text.push(' ');
            text += &summand.times(factor).0;
            text += &" +".repeat(count.trailing_zeros() as usize);
        }
        assert!(count > 0, "a sum has a summand");
        Self(text + &" +".repeat(count.count_ones() as usize - 1))
    }

    pub(super) fn plus(self, summands: impl IntoIterator<Item = (u128, Id)>) -> Self {
        Self::sum(
            [(1, self)].into_iter().chain(summands.into_iter().map(|(factor, id)| (factor, Self::of(id)))),
        )
    }

    /// Adds multiples of "literal ≥ 0".
    pub(super) fn plus_axioms(self, axioms: impl IntoIterator<Item = (u128, Literal)>) -> Self {
        let axioms = axioms.into_iter().filter(|axiom| axiom.0 > 0);
        axioms.fold(self, |sum, (factor, literal)| sum.then(format_args!("{literal} {factor} * +")))
    }

    pub(super) fn times(self, factor: u128) -> Self {
        if factor == 1 { self } else { self.then(format_args!("{factor} *")) }
    }

    /// Divides and rounds up.
    pub(super) fn over(self, divisor: u128) -> Self {
        if divisor == 1 { self } else { self.then(format_args!("{divisor} d")) }
    }

    /// Cuts each coefficient down to the right-hand side.
    pub(super) fn saturated(self) -> Self {
        self.then(format_args!("s"))
    }

    /// Drops variables as though their literals were 1.
    pub(super) fn without(self, variables: impl IntoIterator<Item = Literal>) -> Self {
        variables.into_iter().fold(self, |rest, variable| rest.then(format_args!("{variable} w")))
    }

    fn then(mut self, operation: fmt::Arguments<'_>) -> Self {
        fmt::Write::write_fmt(&mut self.0, format_args!(" {operation}")).expect("a string takes any text");
        self
    }
}

/// A file of constraints or rules. The first error ends the writing, and [`Text::finish`] reports it.
pub(super) struct Text<'a> {
    out: BufWriter<&'a mut dyn Write>,
    outcome: io::Result<()>,
    /// The number of the last constraint.
    pub(super) last: Id,
}

impl<'a> Text<'a> {
    /// The first constraint gets the number after `last`.
    pub(super) fn new(out: &'a mut dyn Write, last: Id) -> Self {
        Self { out: BufWriter::new(out), outcome: Ok(()), last }
    }

    pub(super) fn finish(mut self) -> io::Result<()> {
        self.outcome?;
        self.out.flush()
    }

    pub(super) fn line(&mut self, line: impl Display) {
        if self.outcome.is_ok() {
            self.outcome = writeln!(self.out, "{line}");
        }
    }

    /// A line that adds a constraint.
    pub(super) fn add(&mut self, line: impl Display) -> Id {
        self.line(line);
        self.last += 1;
        self.last
    }

    pub(super) fn derive(&mut self, polish: Polish) -> Id {
        self.add(format_args!("pol {};", polish.0.trim_start()))
    }

    /// A constraint whose negation leads to a conflict by unit propagation: on the `hints`, if there are any.
    pub(super) fn propagate(&mut self, constraint: Constraint, hints: &[Id]) -> Id {
        let hints = if hints.is_empty() { String::new() } else { format!(" : ~{}", Spaced(hints)) };
        self.add(format_args!("rup {constraint}{hints};"))
    }

    /// A constraint that loses no optimum, because making the literals of `witness` true mends any solution that
    /// breaks it. The checker sees that by itself for every constraint but `kept`, which the witness can only help.
    pub(super) fn strengthen(&mut self, constraint: Constraint, witness: &[Literal], kept: Option<Id>) -> Id {
        let assign = |literal: &Literal| {
            format!(" {} -> {}", Literal { is_negated: false, ..*literal }, u8::from(!literal.is_negated))
        };
        let witness: String = witness.iter().map(assign).collect();
        let Some(kept) = kept else { return self.add(format_args!("red {constraint} :{witness};")) };
        self.add(format_args!("red {constraint} :{witness} : subproof"));
        let broken = self.add(format_args!("proofgoal {kept}"));
        self.derive(Polish::of(broken).plus([(1, kept)]));
        self.conflict(&[]);
        self.add("qed;")
    }

    /// A proof by contradiction. `refute` gets the negation, and returns constraints that propagate to a conflict.
    pub(super) fn by_contradiction(
        &mut self,
        constraint: Constraint,
        refute: impl FnOnce(&mut Self, Id) -> Vec<Id>,
    ) -> Id {
        let negation = self.add(format_args!("pbc {constraint} : subproof"));
        let hints = refute(self, negation);
        self.conflict(&hints);
        self.last += 1;
        self.last
    }

    /// Ends a subproof.
    fn conflict(&mut self, hints: &[Id]) {
        let conflict = self.propagate(Constraint::any([]), hints);
        self.line(format_args!("qed : {conflict};"));
    }

    /// Adds `factor` times `change` and `constant` to the objective. Two weighted sums show that those two come to at
    /// least 0, and to at most 0.
    pub(super) fn shift_objective(
        &mut self,
        factor: u64,
        change: Terms,
        constant: i128,
        sums: [&[(u128, Id)]; 2],
    ) {
        let change: Terms =
            change.0.into_iter().map(|(size, literal)| (size * i128::from(factor), literal)).collect();
        let constant = constant * i128::from(factor);
        let ids: Vec<Id> = sums.iter().copied().flatten().map(|summand| summand.1).collect();
        self.line(format_args!("core id{};", Spaced(&ids)));
        self.line(format_args!("obju diff {change}{constant} : subproof"));
        for (goal, sum) in (1..).zip(sums) {
            let negation = self.add(format_args!("proofgoal #{goal}"));
            let conflict = self.derive(
                Polish::of(negation).plus(sum.iter().map(|&(weight, id)| (weight * u128::from(factor), id))),
            );
            self.line(format_args!("qed : {conflict};"));
        }
        self.line("qed;");
    }

    /// VeriPB first tries to show that deleted constraints of the model follow from the others, which takes quadratic
    /// time for a long one. A lower bound has no need of that, and it stops trying at the first that does not follow.
    pub(super) fn stop_checking_deletions(&mut self) {
        let unused = Literal::new('u', 0, 0);
        let id = self.strengthen(Constraint::any([unused]), &[unused], None);
        self.line(format_args!("core id {id};"));
        self.delete(&[id]);
    }

    pub(super) fn delete(&mut self, ids: &[Id]) {
        if !ids.is_empty() {
            self.line(format_args!("del id{};", Spaced(ids)));
        }
    }
}

/// A list with a space before each entry.
pub(super) struct Spaced<'a, T>(pub(super) &'a [T]);

impl<T: Display> Display for Spaced<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|entry| write!(f, " {entry}"))
    }
}
