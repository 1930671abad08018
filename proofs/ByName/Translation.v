(** The translations commute with substitution, land in the grammar, and are undone by the inverse:
    Lemmas 19 and 20. *)

From Lam Require Export ByName.Grammar.

Section Translation.
Context {R : Scalars}.

(** [colon] meets the equations of the paper's right-hand column. *)
Lemma colon_equations r x α M N L K :
  colon r (Lam M @ N) K = Φ r (Lam M) @ translate r N @ K /\
  colon r (Var x @ N) K = colon r (Var x) (pass_then (translate r N) K) /\
  colon r (M @ N @ L) K = colon r (M @ N) (pass_then (translate r L) K) /\
  colon r (Zero @ N) K = colon r Zero K /\
  colon r ((α · M) @ N) K = colon r (α · (M @ N)) K /\
  colon r ((M + N) @ L) K = colon r (M @ L + N @ L) K.
Proof. repeat split. Qed.

(** This is what the printed translation of 0 breaks. *)
Lemma base_translation M : base ⦃M⦄.
Proof. destruct M; constructor. Qed.

Lemma translate_rename M : forall r, ⦃rename r M⦄ = rename r ⦃M⦄.
Proof. induction M; intros r; simpl_shifts; simpl; now rewrite ?IHM, ?IHM1, ?IHM2. Qed.

Lemma translate_shift M : ⦃↑M⦄ = ↑⦃M⦄.
Proof. apply translate_rename. Qed.

Lemma Φ_shift B : Φ Corrected (↑B) = ↑Φ Corrected B.
Proof. destruct B; auto. unfold shift. simpl. now rewrite translate_rename. Qed.

Lemma translate_subst M : forall s s', (forall x, ⦃s x⦄ = s' x) -> ⦃subst s M⦄ = subst s' ⦃M⦄.
Proof.
  induction M; intros s s' H; simpl_shifts; simpl;
    rewrite ?(IHM s s'), ?(IHM1 s s'), ?(IHM2 s s'); auto.
  rewrite (IHM _ (under s')); auto. intros [|x]; simpl; now rewrite ?translate_shift, ?H.
Qed.

Lemma translate_instantiate M N : ⦃instantiate M N⦄ = instantiate ⦃M⦄ ⦃N⦄.
Proof. apply translate_subst. now intros [|x]. Qed.

Lemma translation_is_a_suspension M : exists S0, term_S S0 = ⦃M⦄ /\ σ_S S0 = M.
Proof.
  induction M as [x|M (S1 & E & I)|M (S1 & E & I) N (S2 & E' & I')|
                  |α M (S1 & E & I)|M (S1 & E & I) N (S2 & E' & I')];
    simpl; rewrite <- ?E, <- ?E', <- ?I, <- ?I'.
  - now exists (Name x).
  - now exists (Delay (Return Done (Abstraction S1))).
  - now exists (Delay (Run (Single S1) (Pass S2 Done))).
  - now exists (Delay (Run Null Done)).
  - now exists (Delay (Run (Scaled α (Single S1)) Done)).
  - now exists (Delay (Run (Added (Single S1) (Single S2)) Done)).
Qed.

Lemma Φ_is_a_cps_value M : exists B, ↑term_B B = Φ Corrected (↑Lam M) /\ φ B = Lam M.
Proof.
  destruct (translation_is_a_suspension M) as (S0 & E & I).
  exists (Abstraction S0). rewrite Φ_shift. simpl. now rewrite E, I.
Qed.

(** Lemma 19 *)
Lemma inverse_term M : exists D, term_D D = cps Corrected M /\ inverse D = M.
Proof.
  destruct (translation_is_a_suspension M) as (S0 & E & I).
  exists (Single (Run (Single S0) Done)). simpl. now rewrite E.
Qed.

(** Lemma 20 *)
Lemma inverse_value V : value V -> exists D, term_D D = colon_k Corrected V /\ inverse D = V.
Proof.
  induction 1 as [B [x|M]| |α V _ (D & E & I)|V W _ (D & E & I) _ (D' & E' & I')].
  - now exists (Single (Run (Single (Name x)) Done)).
  - destruct (Φ_is_a_cps_value M) as (B' & E & I).
    exists (Single (Return Done B')). simpl. now rewrite E.
  - now exists Null.
  - exists (Scaled α D). simpl. now rewrite E, I.
  - exists (Added D D'). simpl. now rewrite E, E', I, I'.
Qed.

(** M : K is a computation, for every continuation K. *)
Definition colon_in_grammar M := forall K, exists D, term_D D = colon Corrected (↑M) (term_K K).

Lemma colon_is_a_computation M : colon_in_grammar M.
Proof.
  enough (colon_in_grammar M /\ forall N, colon_in_grammar (M @ N)) by tauto.
  assert (argument : forall N, exists S0, ↑term_S S0 = ⦃↑N⦄).
  { intros N. destruct (translation_is_a_suspension N) as (S0 & E & _).
    exists S0. now rewrite translate_shift, E. }
  induction M as [x|M _|M1 [_ IH] M2 _| |α M [IH IH']|M1 [IH1 IH1'] M2 [IH2 IH2']].
  - split; [intros K|intros N K; destruct (argument N) as [S0 E]].
    + now exists (Single (Run (Single (Name x)) K)).
    + exists (Single (Run (Single (Name x)) (Pass S0 K))). simpl. now rewrite E.
  - destruct (Φ_is_a_cps_value M) as (B & EB & _).
    split; [intros K|intros N K; destruct (argument N) as [S0 E]].
    + exists (Single (Return K B)). simpl. now rewrite EB.
    + exists (Single (Call B S0 K)). simpl. now rewrite EB, E.
  - split; auto. intros N K. destruct (argument N) as [S0 E], (IH M2 (Pass S0 K)) as [D ED].
    exists D. rewrite ED. simpl term_K. now rewrite E.
  - split; intros; now exists Null.
  - split; [intros K; destruct (IH K) as [D E]|intros N K; destruct (IH' N K) as [D E]];
      exists (Scaled α D); simpl; now rewrite E.
  - split; [intros K; destruct (IH1 K) as [D E], (IH2 K) as [D' E']
           |intros N K; destruct (IH1' N K) as [D E], (IH2' N K) as [D' E']];
      exists (Added D D'); simpl; now rewrite E, E'.
Qed.

Lemma translations_in_grammar M K :
  (exists T, term_T T = ⦃M⦄) /\ (exists D, term_D D = colon Corrected (↑M) (term_K K)).
Proof.
  split; [|apply colon_is_a_computation].
  destruct (translation_is_a_suspension M) as (S0 & E & _). now exists (Single S0).
Qed.

End Translation.
