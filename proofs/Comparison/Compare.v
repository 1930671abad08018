(** Compares lam's answers with those that Coq computes from the definitions, over the integers.
    cases.rs writes the file that calls [agree], once for each term. *)

From Coq Require Export BinInt.
From Lam Require Definitions.ByValue Definitions.ByName.
From Lam Require Export Comparison.Reducts Comparison.Inverses.

#[export] Instance integers : Scalars :=
  {| scalar := Z; zero := 0%Z; one := 1%Z; plus := Z.add; times := Z.mul |}.

Inductive question :=
| Reducts (c : calculus)
| CpsByValue | CpsByName | CpsAsPrinted
| ColonByValue | ColonByName | ColonAsPrinted
| InverseByValue | InverseByName
| Then (first second : question).

Fixpoint answer (q : question) (M : term) : list term :=
  match q with
  | Reducts c => reducts Z.eq_dec c M
  | CpsByValue => [ByValue.cps M]
  | CpsByName => [ByName.cps ByName.Corrected M]
  | CpsAsPrinted => [ByName.cps ByName.AsPrinted M]
  | ColonByValue => [ByValue.colon_k M]
  | ColonByName => [ByName.colon_k ByName.Corrected M]
  | ColonAsPrinted => [ByName.colon_k ByName.AsPrinted M]
  | InverseByValue => uncps_by_value Z.eq_dec M
  | InverseByName => uncps_by_name Z.eq_dec M
  | Then first second => flat_map (answer second) (answer first M)
  end.

Definition differs M '(q, of_lam) : bool :=
  if list_eq_dec (same Z.eq_dec) (answer q M) of_lam then false else true.

Tactic Notation "agree" constr(M) uconstr(answers) :=
  lazymatch eval vm_compute in (find (differs M) answers) with
  | None => idtac
  | Some (?q, ?of_lam) =>
      let of_coq := eval vm_compute in (answer q M) in
      fail "on" M "lam answers" q "with" of_lam "and Coq with" of_coq
  end.

(** The constructors with their ring given, which Coq reads much faster. *)
Notation v := (@Var integers) (only parsing).
Notation l := (@Lam integers) (only parsing).
Notation a := (@App integers) (only parsing).
Notation o := (@Zero integers) (only parsing).
Notation s := (@Scale integers) (only parsing).
Notation p := (@Sum integers) (only parsing).
