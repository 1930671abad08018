(** Induction on the grammar, and the shapes of its terms. *)

From Lam Require Export Definitions.ByName Common.Combinations.

Section Grammar.
Context {R : Scalars}.

Lemma grammar_ind (PC : base_computation -> Prop) (PS : base_suspension -> Prop)
    (PT : suspension -> Prop) (PK : continuation -> Prop) (PB : cps_value -> Prop) :
  (forall K B, PK K -> PB B -> PC (Return K B)) ->
  (forall B S0 K, PB B -> PS S0 -> PK K -> PC (Call B S0 K)) ->
  (forall T K, PT T -> PK K -> PC (Run T K)) ->
  (forall x, PS (Name x)) ->
  (forall C, PC C -> PS (Delay C)) ->
  (forall S0, PS S0 -> PT (Single S0)) ->
  PT Null ->
  (forall α T, PT T -> PT (Scaled α T)) ->
  (forall T1 T2, PT T1 -> PT T2 -> PT (Added T1 T2)) ->
  PK Done ->
  (forall S0 K, PS S0 -> PK K -> PK (Pass S0 K)) ->
  (forall S0, PS S0 -> PB (Abstraction S0)) ->
  (forall C, PC C) /\ (forall S0, PS S0) /\ (forall T, PT T) /\
  (forall K, PK K) /\ (forall B, PB B).
Proof.
  intros return_ call run name delay single null scaled added done pass abstraction.
  pose (lift (on_S : forall S0, PS S0) :=
    combination_ind _ _ PT (fun S0 => single S0 (on_S S0)) null scaled
      (fun T1 H1 T2 => added T1 T2 H1)).
  assert (on_S : forall S0, PS S0).
  { exact (
      fix on_C C : PC C :=
        match C with
        | Return K B => return_ K B (on_K K) (on_B B)
        | Call B S0 K => call B S0 K (on_B B) (on_S S0) (on_K K)
        | Run T K => run T K (lift on_S T) (on_K K)
        end
      with on_S S0 : PS S0 := match S0 with Name x => name x | Delay C => delay C (on_C C) end
      with on_K K : PK K :=
        match K with Done => done | Pass S0 K => pass S0 K (on_S S0) (on_K K) end
      with on_B B : PB B := match B with Abstraction S0 => abstraction S0 (on_S S0) end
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

(** "Arguments in the target language are always base terms." *)
Lemma base_arguments_D D : base_arguments (term_D D).
Proof.
  apply base_arguments_linearly.
  intros []; simpl; auto 7 using base_K, base_B, base_S, base_arguments_linearly.
Qed.

(** Proposition 18 *)
Lemma indifference c c' D N : step c (term_D D) N <-> step c' (term_D D) N.
Proof. split; apply indifferent, base_arguments_D. Qed.

End Grammar.

#[export] Hint Resolve base_S base_K base_B : core.
