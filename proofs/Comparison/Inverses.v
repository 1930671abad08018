(** The inverses as functions on terms. Each gives an answer on just the terms of its grammar. *)

From Lam Require ByValue.Parsing ByName.Parsing.
From Lam Require Import Common.Combinations Comparison.Reducts.

Section Inverses.
Context {R : Scalars} (same_scalar : forall α β : scalar, decision (α = β)).

(** Reads a tree, and inverts it if it spells the term. *)
Definition invert {A} (read : term -> A) (spell inverse : A -> term) (M : term) : list term :=
  let D := read_combination read M in
  given (same same_scalar (linearly spell D) M) [linearly inverse D].

Lemma invert_is_exact A read (spell inverse : A -> term) M N :
  unambiguous spell -> (forall a, read (spell a) = a) ->
  In N (invert read spell inverse M) <-> exists D, linearly spell D = M /\ linearly inverse D = N.
Proof.
  intros [is_atomic _] recovers. unfold invert. rewrite in_given. simpl. split.
  - intros [? [|[]]]. eauto.
  - intros (D & <- & <-). enough (read_combination read (linearly spell D) = D) as -> by auto.
    induction D; simpl; try congruence. now rewrite read_atomic, recovers.
Qed.

Section ByValue.
Import ByValue.Parsing.

Definition uncps_by_value := invert (read_C (fun x => x)) term_C inverse_C.

Theorem uncps_by_value_is_the_inverse M N :
  In N (uncps_by_value M) <-> exists D, term_D D = M /\ inverse D = N.
Proof. apply invert_is_exact; [apply unambiguous_C|apply read_term_C]. Qed.

End ByValue.

Section ByName.
Import ByName.Parsing.

Definition uncps_by_name := invert (read_C (fun x => x)) term_C inverse_C.

Theorem uncps_by_name_is_the_inverse M N :
  In N (uncps_by_name M) <-> exists D, term_D D = M /\ inverse D = N.
Proof. apply invert_is_exact; [apply unambiguous_C|apply read_term_C]. Qed.

End ByName.
End Inverses.
