(** Proposition 3. The paper cites it, and this proof is that of lam's [simulate].

    [run M K next] is ⟦M⟧ K after every administrative step, where [next B] is K B after those. It
    has each evaluation context of M distributed over the sums, so linearity costs no step, and any
    other step of M is the same step wherever its redex was copied to. The target calculus [c] is
    any of the three. *)

From Lam Require Export ByValue.Translation.

Section Soundness.
Context {R : Scalars} (c : calculus).

Fixpoint run (M K : term) (next : term -> term) : term :=
  match M with
  | Var _ | Lam _ => next (↑Ψ M)
  | M @ N =>
      run M (argument_then (↑⟦N⟧) K) (fun B1 => run N (apply_then B1 K) (fun B2 => B1 @ B2 @ K))
  | Zero => Zero
  | α · M => α · run M K next
  | M + N => run M K next + run N K next
  end.

Definition returns (K : term) (next : term -> term) : Prop :=
  base K /\ forall B, base B -> steps c (K @ B) (next B).

Lemma run_base B K next : base B -> run B K next = next (↑Ψ B).
Proof. now intros []. Qed.

Lemma apply_returns B K : returns (apply_then B K) (fun B2 => B @ B2 @ K).
Proof. split; auto. intros B2 HB. apply rt_step, beta_step; auto. now simpl_shifts. Qed.

Lemma argument_returns T K next :
  (forall B, steps c (T @ apply_then B K) (next B)) -> returns (argument_then T K) next.
Proof.
  intros H. split; auto. intros B HB. eapply step_then, H.
  apply beta_step; auto. now simpl_shifts.
Qed.

Lemma administrative_steps M : forall K next, returns K next -> steps c (↑⟦M⟧ @ K) (run M K next).
Proof.
  induction M; intros K next HK; pose proof HK as [base_K on_return]; simpl.
  4: apply rt_step, step_of_applied; auto; constructor.
  all: eapply step_then; [now apply beta_k|simpl_shifts; simpl].
  - auto.
  - auto.
  - auto using argument_returns, apply_returns.
  - eapply step_then; [apply step_of_applied, applied_scale|]; auto.
  - eapply step_then; [apply step_of_applied, applied_sum|]; auto.
Qed.

Lemma run_value V K K' next next' :
  value V -> (forall B, steps c (next B) (next' B)) -> steps c (run V K next) (run V K' next').
Proof. induction 1 as [B []| | |]; simpl; auto. Qed.

Lemma run_step source M M' :
  source <> Alg -> step source M M' ->
  forall K next, returns K next -> steps c (run M K next) (run M' K next).
Proof.
  intros by_value. induction 1 as [M M' H| | | | |]; intros K next HK; simpl; auto.
  - destruct (rule_cases _ _ _ H) as [[|M0 B _ HB]|[[]|[]]]; try contradiction; simpl;
      try (apply rt_step; now auto).
    2-7: rewrite ?(run_base B) by assumption; apply rt_refl.
    rewrite run_base by assumption. eapply step_then, administrative_steps, HK.
    rewrite translate_instantiate by assumption. auto using beta_x, base_Ψ.
  - auto using argument_returns, administrative_steps, apply_returns.
  - auto using run_value, apply_returns.
Qed.

Lemma run_is_colon V : value V -> run V k (App k) = colon_k V.
Proof.
  induction 1 as [B HB| |α V _ IH|V W _ IHV _ IHW]; simpl; rewrite ?IH, ?IHV, ?IHW; auto.
  unfold colon_k. now rewrite run_base, colon_base.
Qed.

(** Proposition 3, from λlin or the relaxed λlin. *)
Lemma soundness source M V :
  source <> Alg -> value V -> steps source M V -> steps c (cps M) (colon_k V).
Proof.
  intros by_value HV H. assert (returns k (App k)) by (split; auto).
  rewrite <- run_is_colon by assumption. pattern V. eapply star_invariant; [|exact H|].
  - eauto using rt_trans, run_step.
  - now apply administrative_steps.
Qed.

End Soundness.
