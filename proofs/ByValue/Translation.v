(** The translations commute with substitution, land in the grammar, and are undone by the inverse:
    Lemmas 6 and 7. *)

From Lam Require Export ByValue.Grammar.

Section Translation.
Context {R : Scalars}.

(** [colon] meets the equations of the paper's right-hand column. *)
Lemma colon_equations α M N L K :
  (base M -> colon (M @ N) K = colon N (apply_then (Ψ M) K)) /\
  colon (M @ N @ L) K = colon (M @ N) (argument_then ⟦L⟧ K) /\
  colon (Zero @ N) K = colon Zero K /\
  colon ((α · M) @ N) K = colon (α · (M @ N)) K /\
  colon ((M + N) @ L) K = colon (M @ L + N @ L) K.
Proof. repeat split. now intros []. Qed.

Lemma base_Ψ B : base B -> base (Ψ B).
Proof. intros []; constructor. Qed.

Lemma translate_base B : base B -> ⟦B⟧ = Lam (k @ ↑Ψ B).
Proof. now intros []. Qed.

Lemma translate_rename M : forall r, ⟦rename r M⟧ = rename r ⟦M⟧.
Proof. induction M; intros r; simpl_shifts; simpl; now rewrite ?IHM, ?IHM1, ?IHM2. Qed.

Lemma translate_shift M : ⟦↑M⟧ = ↑⟦M⟧.
Proof. apply translate_rename. Qed.

Lemma Ψ_shift B : Ψ (↑B) = ↑Ψ B.
Proof. destruct B; auto. unfold shift. simpl. now rewrite translate_rename. Qed.

Lemma translate_subst M : forall s s',
  (forall x, base (s x) /\ Ψ (s x) = s' x) -> ⟦subst s M⟧ = subst s' ⟦M⟧.
Proof.
  induction M; intros s s' H; simpl_shifts; simpl;
    rewrite ?(IHM s s'), ?(IHM1 s s'), ?(IHM2 s s'); auto.
  - destruct (H x) as [? <-]. now apply translate_base.
  - rewrite (IHM _ (under s')); auto. intros [|x]; simpl; auto.
    destruct (H x) as [? <-]. auto using Ψ_shift.
Qed.

Lemma translate_instantiate M B : base B -> ⟦instantiate M B⟧ = instantiate ⟦M⟧ (Ψ B).
Proof. intros HB. apply translate_subst. intros [|x]; simpl; auto. Qed.

Lemma translation_is_a_suspension M : exists T, term_T T = ⟦M⟧ /\ σ T = M.
Proof.
  induction M as [x|M (T & E & I)|M (T & E & I) N (T' & E' & I')|
                  |α M (T & E & I)|M (T & E & I) N (T' & E' & I')];
    simpl; rewrite <- ?E, <- ?E', <- ?I, <- ?I'.
  - now exists (Single (Delay (Return Done (Name x)))).
  - now exists (Single (Delay (Return Done (Abstraction T)))).
  - now exists (Single (Delay (Run T (Argument T' Done)))).
  - now exists Null.
  - now exists (Single (Delay (Run (Scaled α T) Done))).
  - now exists (Single (Delay (Run (Added T T') Done))).
Qed.

Lemma Ψ_is_a_cps_value B : base B -> exists B', term_B B' = Ψ B /\ ψ B' = B.
Proof.
  intros [x|M].
  - now exists (Name x).
  - destruct (translation_is_a_suspension M) as (T & E & I).
    exists (Abstraction T). simpl. now rewrite E, I.
Qed.

(** Lemma 6 *)
Lemma inverse_term M : exists D, term_D D = cps M /\ inverse D = M.
Proof.
  destruct (translation_is_a_suspension M) as (T & E & I).
  exists (Single (Run T Done)). simpl. now rewrite E.
Qed.

Lemma colon_base B K : base B -> colon (↑B) K = K @ ↑Ψ B.
Proof. rewrite <- Ψ_shift. now intros []. Qed.

(** Lemma 7 *)
Lemma inverse_value V : value V -> exists D, term_D D = colon_k V /\ inverse D = V.
Proof.
  induction 1 as [B HB| |α V _ (D & E & I)|V W _ (D & E & I) _ (D' & E' & I')].
  - destruct (Ψ_is_a_cps_value B HB) as (B' & E & I).
    exists (Single (Return Done B')). unfold colon_k. simpl. now rewrite E, colon_base.
  - now exists Null.
  - exists (Scaled α D). simpl. now rewrite E, I.
  - exists (Added D D'). simpl. now rewrite E, E', I, I'.
Qed.

(** M : K is a computation, for every continuation K. *)
Definition colon_in_grammar M := forall K, exists D, term_D D = colon (↑M) (term_K K).

Lemma colon_is_a_computation M : colon_in_grammar M.
Proof.
  assert (on_base : forall B, base B ->
    colon_in_grammar B /\ forall N, colon_in_grammar N -> colon_in_grammar (B @ N)).
  { intros B HB. destruct (Ψ_is_a_cps_value B HB) as (B' & E & _). split.
    - intros K. exists (Single (Return K B')). simpl. now rewrite E, colon_base.
    - intros N HN K. destruct (HN (Apply B' K)) as [D ED]. exists D.
      rewrite ED. simpl. rewrite E, <- Ψ_shift. now destruct HB. }
  enough (colon_in_grammar M /\ forall N, colon_in_grammar N -> colon_in_grammar (M @ N)) by tauto.
  induction M as [| |M1 [_ IH1] M2 [IH2 _]| |α M [IH IH']|M1 [IH1 IH1'] M2 [IH2 IH2']]; auto.
  - split; auto. intros N _ K. destruct (translation_is_a_suspension N) as (T & E & _).
    destruct (IH1 _ IH2 (Argument T K)) as [D ED]. exists D.
    rewrite ED. simpl term_K. now rewrite E, <- translate_shift.
  - split; intros; now exists Null.
  - split; [intros K; destruct (IH K) as [D E]|intros N HN K; destruct (IH' N HN K) as [D E]];
      exists (Scaled α D); simpl; now rewrite E.
  - split; [intros K; destruct (IH1 K) as [D E], (IH2 K) as [D' E']
           |intros N HN K; destruct (IH1' N HN K) as [D E], (IH2' N HN K) as [D' E']];
      exists (Added D D'); simpl; now rewrite E, E'.
Qed.

Lemma translations_in_grammar M K :
  (exists T, term_T T = ⟦M⟧) /\ (exists D, term_D D = colon (↑M) (term_K K)).
Proof.
  split; [|apply colon_is_a_computation].
  destruct (translation_is_a_suspension M) as (T & E & _). now exists T.
Qed.

End Translation.
