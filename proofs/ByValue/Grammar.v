(** Induction on the grammar, and the shapes of its terms. *)

From Lam Require Export Definitions.ByValue Common.Combinations.

Section Grammar.
Context {R : Scalars}.

Lemma grammar_ind (PC : base_computation -> Prop) (PS : base_suspension -> Prop)
    (PT : suspension -> Prop) (PK : continuation -> Prop) (PB : cps_value -> Prop) :
  (forall K B, PK K -> PB B -> PC (Return K B)) ->
  (forall B1 B2 K, PB B1 -> PB B2 -> PK K -> PC (Call B1 B2 K)) ->
  (forall T K, PT T -> PK K -> PC (Run T K)) ->
  (forall C, PC C -> PS (Delay C)) ->
  (forall S0, PS S0 -> PT (Single S0)) ->
  PT Null ->
  (forall α T, PT T -> PT (Scaled α T)) ->
  (forall T1 T2, PT T1 -> PT T2 -> PT (Added T1 T2)) ->
  PK Done ->
  (forall B K, PB B -> PK K -> PK (Apply B K)) ->
  (forall T K, PT T -> PK K -> PK (Argument T K)) ->
  (forall x, PB (Name x)) ->
  (forall T, PT T -> PB (Abstraction T)) ->
  (forall C, PC C) /\ (forall T, PT T) /\ (forall K, PK K) /\ (forall B, PB B).
Proof.
  intros return_ call run delay single null scaled added done apply argument name abstraction.
  pose (lift (on_S : forall S0, PS S0) :=
    combination_ind _ _ PT (fun S0 => single S0 (on_S S0)) null scaled
      (fun T1 H1 T2 => added T1 T2 H1)).
  assert (on_S : forall S0, PS S0).
  { exact (
      fix on_C C : PC C :=
        match C with
        | Return K B => return_ K B (on_K K) (on_B B)
        | Call B1 B2 K => call B1 B2 K (on_B B1) (on_B B2) (on_K K)
        | Run T K => run T K (lift on_S T) (on_K K)
        end
      with on_S S0 : PS S0 := match S0 with Delay C => delay C (on_C C) end
      with on_K K : PK K :=
        match K with
        | Done => done
        | Apply B K => apply B K (on_B B) (on_K K)
        | Argument T K => argument T K (lift on_S T) (on_K K)
        end
      with on_B B : PB B :=
        match B with Name x => name x | Abstraction T => abstraction T (lift on_S T) end
      for on_S). }
  pose proof (lift on_S) as on_T.
  assert (on_B : forall B, PB B) by (intros []; auto).
  assert (on_K : forall K, PK K) by (induction K; auto).
  repeat split; auto. intros []; auto.
Qed.

Lemma base_S S0 : base (term_S S0).
Proof. destruct S0; constructor. Qed.

Lemma base_K K : base (term_K K).
Proof. destruct K; constructor. Qed.

Lemma base_B B : base (term_B B).
Proof. destruct B; constructor. Qed.

Lemma base_ψ B : base (ψ B).
Proof. destruct B; constructor. Qed.

(** "The arguments in applications are always base values." *)
Lemma base_arguments_D D : base_arguments (term_D D).
Proof.
  apply base_arguments_linearly.
  intros []; simpl; auto 7 using base_K, base_B, base_S, base_arguments_linearly.
Qed.

(** Proposition 5 *)
Lemma indifference c c' D N : step c (term_D D) N <-> step c' (term_D D) N.
Proof. split; apply indifferent, base_arguments_D. Qed.

End Grammar.

#[export] Hint Resolve base_S base_K base_B base_ψ : core.
