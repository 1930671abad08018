(** Proposition 16. The paper cites it, and this proof is that of lam's [simulate].

    [run M K next] is ⦃M⦄ K after every administrative step, where [next B] is K B after those. It
    has each evaluation context of M distributed over the sums, so linearity costs no step, and any
    other step of M is the same step. The target calculus [c] is any of the three. *)

From Lam Require Export ByName.Translation.

Section Soundness.
Context {R : Scalars} (c : calculus).

Fixpoint run (M K : term) (next : term -> term) : term :=
  match M with
  | Var x => ↑Var x @ K
  | Lam M => next (↑Lam ⦃M⦄)
  | M @ N => run M (pass_then (↑⦃N⦄) K) (fun B => B @ ↑⦃N⦄ @ K)
  | Zero => Zero
  | α · M => α · run M K next
  | M + N => run M K next + run N K next
  end.

Definition returns (K : term) (next : term -> term) : Prop :=
  base K /\ forall B, base B -> steps c (K @ B) (next B).

Lemma pass_returns N K : returns (pass_then N K) (fun B => B @ N @ K).
Proof. split; auto. intros B HB. apply rt_step, beta_step; auto. now simpl_shifts. Qed.

Lemma administrative_steps M : forall K next, returns K next -> steps c (↑⦃M⦄ @ K) (run M K next).
Proof.
  induction M; intros K next HK; pose proof HK as [base_K on_return]; simpl; auto.
  all: eapply step_then; [now apply beta_k|simpl_shifts; simpl].
  - auto.
  - auto using pass_returns.
  - apply rt_step, step_of_applied; auto.
  - eapply step_then; [apply step_of_applied, applied_scale|]; auto.
  - eapply step_then; [apply step_of_applied, applied_sum|]; auto.
Qed.

Lemma run_step M M' :
  step Alg M M' -> forall K next, returns K next -> steps c (run M K next) (run M' K next).
Proof.
  induction 1 as [M M' H| | | | |]; intros K next HK; simpl; auto using pass_returns; [|easy].
  destruct (rule_cases _ _ _ H) as [[M0 N _|]|[[]|[]]]; try contradiction; simpl;
    try (apply rt_step; now auto); auto.
  eapply step_then, administrative_steps, HK.
  rewrite translate_instantiate. auto using beta_x, base_translation.
Qed.

Lemma run_is_colon V : value V -> run V k (App k) = colon_k Corrected V.
Proof.
  induction 1 as [B [x|M]| |α V _ IH|V W _ IHV _ IHW]; simpl; rewrite ?IH, ?IHV, ?IHW; auto.
  exact (f_equal (App k) (eq_sym (Φ_shift (Lam M)))).
Qed.

(** Proposition 16 *)
Lemma soundness M V : value V -> steps Alg M V -> steps c (cps Corrected M) (colon_k Corrected V).
Proof.
  intros HV H. assert (returns k (App k)) by (split; auto).
  rewrite <- run_is_colon by assumption. pattern V. eapply star_invariant; [|exact H|].
  - eauto using rt_trans, run_step.
  - now apply administrative_steps.
Qed.

End Soundness.
