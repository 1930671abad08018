(** Every one-step reduct of a term, as a list, and the proof that the list is exactly [step]. The
    order is that of lam's [System::reducts]: the rules at the root as Figure 1 has them, and then
    the subterms from the left. Computing this needs a test for the equality of scalars. *)

From Coq Require Export List.
From Coq Require Import PeanoNat.
From Lam Require Export Common.Reduction.
Export ListNotations.

Definition decision (P : Prop) := {P} + {~ P}.

(** The terms, if a side condition holds. *)
Definition given {A P} (condition : decision P) (terms : list A) := if condition then terms else [].

Lemma in_given A P (condition : decision P) (a : A) l : In a (given condition l) <-> P /\ In a l.
Proof. destruct condition; simpl; tauto. Qed.

Section Reducts.
Context {R : Scalars} (same_scalar : forall α β : scalar, decision (α = β)).

Definition same (M N : term) : decision (M = N).
Proof. unfold decision. decide equality; apply Nat.eq_dec || apply same_scalar. Defined.

Definition is_by_name c : decision (c = Alg).
Proof. destruct c; now constructor. Defined.

Definition is_by_value c : decision (c <> Alg).
Proof. destruct c; now constructor. Defined.

Definition is_base M : decision (base M).
Proof. destruct M; (left; now constructor) || (right; now inversion 1). Defined.

Definition is_value M : decision (value M).
Proof.
  induction M as [| | | |α M []|M [] N []]; try (left; now auto);
    right; inversion_clear 1 as [? HB| | |]; auto; inversion HB.
Defined.

Definition is_left_linear_on c M : decision (left_linear_on c M).
Proof. destruct c; simpl; [apply is_value|right|left]; auto. Defined.

(** The three rules that distribute [f] over a combination. *)
Definition distribute (f : term -> term) (M : term) : list term :=
  match M with
  | M + N => [f M + f N]
  | α · M => [α · f M]
  | Zero => [Zero]
  | _ => []
  end.

Definition contract (M N : term) : list term :=
  match M with Lam M => [instantiate M N] | _ => [] end.

Definition of_application c M N : list term :=
  given (is_by_name c) (contract M N ++ distribute (fun M => M @ N) M) ++
  given (is_by_value c) (given (is_base N) (contract M N)) ++
  given (is_left_linear_on c N) (distribute (fun M => M @ N) M) ++
  given (is_by_value c) (given (is_base M) (distribute (App M) N)).

Definition of_sum M N : list term :=
  match N with N + L => [(M + N) + L] | _ => [] end ++
  match M with M + L => [M + (L + N)] | _ => [] end ++
  [N + M] ++
  match M, N with α · M, β · N => given (same M N) [plus α β · M] | _, _ => [] end ++
  match M with α · M => given (same M N) [plus α one · M] | _ => [] end ++
  given (same M N) [plus one one · M] ++
  match M with Zero => [N] | _ => [] end.

Definition of_scaling α M : list term :=
  match M with β · M => [times α β · M] | M + N => [α · M + α · N] | _ => [] end ++
  given (same_scalar α one) [M] ++
  given (same_scalar α zero) [Zero] ++
  match M with Zero => [Zero] | _ => [] end.

Definition root_reducts c M : list term :=
  match M with
  | M @ N => of_application c M N
  | α · M => of_scaling α M
  | M + N => of_sum M N
  | _ => []
  end.

Fixpoint reducts c M : list term :=
  root_reducts c M ++
  match M with
  | M @ N =>
      map (fun M' => M' @ N) (reducts c M) ++
      given (is_by_value c) (given (is_value M) (map (App M) (reducts c N)))
  | α · M => map (Scale α) (reducts c M)
  | M + N => map (fun M' => M' + N) (reducts c M) ++ map (Sum M) (reducts c N)
  | _ => []
  end.

(** Splits [H : In _ _] into one goal for each way in which it can hold. *)
Ltac each_member H :=
  repeat lazymatch type of H with
  | In _ (_ ++ _) => apply in_app_or in H as [H|H]
  | In _ (given _ _) => apply in_given in H as [? H]
  | In _ (map _ _) => apply in_map_iff in H as (? & <- & H)
  | In _ (match ?M with _ => _ end) => destruct M
  | In _ [_] => destruct H as [<-|[]]
  | In _ [] => destruct H
  end.

Lemma root_reducts_sound c M N : In N (root_reducts c M) -> rule c M N.
Proof.
  unfold root_reducts, of_application, of_sum, of_scaling, contract, distribute.
  intros H. each_member H; subst; auto.
Qed.

Lemma root_reducts_complete c M N : rule c M N -> In N (root_reducts c M).
Proof.
  intros [[]|[[]|[]]]%rule_cases; unfold root_reducts, of_application, of_sum, of_scaling;
    rewrite !in_app_iff, !in_given, ?in_app_iff; simpl; auto 12.
Qed.

Theorem reducts_are_the_steps c M N : In N (reducts c M) <-> step c M N.
Proof.
  split.
  - revert N. induction M; intros L H; cbn [reducts] in H; each_member H;
      auto using root_reducts_sound.
  - induction 1 as [M N H| | | | |].
    1: destruct M; apply in_or_app; left; now apply root_reducts_complete.
    all: cbn [reducts]; rewrite !in_app_iff, ?in_given, !in_map_iff; eauto 8.
Qed.

End Reducts.
