(** The corrected theorems of Assaf and Perdrix, "Completeness of algebraic CPS simulations", under
    the paper's numbers. The theorems mention nothing but what is in Definitions/.

    [cps M] is ⟦M⟧ k or ⦃M⦄ k, and [colon_k V] is V : k. A computation [D] is a parse tree, and
    [term_D D] is the term that it spells. An example meets the premises of the theorem above it. *)

From Lam Require Import Definitions.Rules.
From Lam Require ByValue.Soundness ByValue.Completeness ByName.Soundness ByName.Completeness.
From Lam Require Import Witnesses.

(** * Section 3: λlin in λalg *)

Section ByValue.
Context {R : Scalars}.
Import Definitions.ByValue ByValue.Parsing ByValue.Soundness ByValue.Completeness.

Theorem proposition_3_soundness M V :
  value V -> steps Lin M V -> steps Alg (cps M) (colon_k V).
Proof. now apply soundness. Qed.
Example proposition_3_applies : value two_pairs /\ steps Lin copy_sum two_pairs.
Proof. auto using two_pairs_value, no_cloning. Qed.

Theorem theorem_4_completeness M V :
  value V -> steps Alg (cps M) (colon_k V) -> steps LinRelaxed M V.
Proof. apply completeness. Qed.
Example theorem_4_applies : value two_pairs /\ steps Alg (cps copy_sum) (colon_k two_pairs).
Proof. auto using proposition_3_soundness, two_pairs_value, no_cloning. Qed.

(** For the relaxed λlin, the simulation is exact. *)
Theorem relaxed_simulation M V :
  value V -> steps LinRelaxed M V <-> steps Alg (cps M) (colon_k V).
Proof. split; [now apply soundness|now apply completeness]. Qed.
Example relaxed_simulation_applies : value Zero /\ steps LinRelaxed (Zero @ Var 0) Zero.
Proof. auto using rt_step, zero_k. Qed.

Theorem proposition_5_indifference D N : step Alg (term_D D) N <-> step Lin (term_D D) N.
Proof. apply indifference. Qed.

Theorem proposition_5_in_particular M V :
  value V -> steps Lin M V -> steps Lin (cps M) (colon_k V).
Proof. now apply soundness. Qed.
Example proposition_5_applies : steps Lin (cps copy_sum) (colon_k two_pairs).
Proof. apply proposition_5_in_particular; apply proposition_3_applies. Qed.

Theorem lemma_6_inverse_term M : exists D, term_D D = cps M /\ inverse D = M.
Proof. apply inverse_term. Qed.

Theorem lemma_7_inverse_value V : value V -> exists D, term_D D = colon_k V /\ inverse D = V.
Proof. apply inverse_value. Qed.
Example lemma_7_applies : value two_pairs.
Proof. apply two_pairs_value. Qed.

Theorem lemma_8_inverse_step D D' :
  step Alg (term_D D) (term_D D') -> steps LinRelaxed (inverse D) (inverse D').
Proof. apply inverse_step. Qed.
Example lemma_8_applies : exists D D', step Alg (term_D D) (term_D D').
Proof.
  pose (T := Single (Delay (Return Done (Name 0)))).
  exists (Single (Call (Abstraction T) (Name 0) Done)), (Single (Run T Done)).
  now apply in_function, beta_step; [constructor|].
Qed.

(** So the inverse is a function of the term. *)
Theorem unambiguous_by_value D D' : term_D D = term_D D' -> D = D'.
Proof. apply linearly_injective, unambiguous_C. Qed.

Theorem translations_in_grammar_by_value M K :
  (exists T, term_T T = ⟦M⟧) /\ (exists D, term_D D = colon (↑M) (term_K K)).
Proof. apply translations_in_grammar. Qed.

(** D and T are closed under reduction. So are K and B, which take no step. *)
Theorem closure_by_value N :
  (forall D, step Alg (term_D D) N -> exists D', N = term_D D') /\
  (forall T, step Alg (term_T T) N -> exists T', N = term_T T') /\
  (forall K, ~ step Alg (term_K K) N) /\ (forall B, ~ step Alg (term_B B) N).
Proof. apply closure. Qed.
Example closure_by_value_applies : exists D T, step Alg (term_D D) Zero /\ step Alg (term_T T) Zero.
Proof. exists (Single (Run Null Done)), (Added Null Null). simpl; auto using zero_k. Qed.

End ByValue.

(** * Section 4: λalg in λlin *)

Section ByName.
Context {R : Scalars}.
Import Definitions.ByName ByName.Parsing ByName.Soundness ByName.Completeness.
Notation cps := (cps Corrected).
Notation colon_k := (colon_k Corrected).

Theorem proposition_16_soundness M V :
  value V -> steps Alg M V -> steps Lin (cps M) (colon_k V).
Proof. apply soundness. Qed.
Example proposition_16_applies : value pair_of_sums /\ steps Alg copy_sum pair_of_sums.
Proof. auto using pair_of_sums_value, cloning. Qed.

Theorem theorem_17_completeness M V :
  value V -> steps Lin (cps M) (colon_k V) -> steps Alg M V.
Proof. apply completeness. Qed.
Example theorem_17_applies : value pair_of_sums /\ steps Lin (cps copy_sum) (colon_k pair_of_sums).
Proof. auto using proposition_16_soundness, pair_of_sums_value, cloning. Qed.

Theorem proposition_18_indifference D N : step Alg (term_D D) N <-> step Lin (term_D D) N.
Proof. apply indifference. Qed.

Theorem proposition_18_in_particular M V :
  value V -> steps Alg M V -> steps Alg (cps M) (colon_k V).
Proof. apply soundness. Qed.
Example proposition_18_applies : steps Alg (cps copy_sum) (colon_k pair_of_sums).
Proof. apply proposition_18_in_particular; apply proposition_16_applies. Qed.

Theorem lemma_19_inverse_term M : exists D, term_D D = cps M /\ inverse D = M.
Proof. apply inverse_term. Qed.

Theorem lemma_20_inverse_value V : value V -> exists D, term_D D = colon_k V /\ inverse D = V.
Proof. apply inverse_value. Qed.
Example lemma_20_applies : value pair_of_sums.
Proof. apply pair_of_sums_value. Qed.

Theorem lemma_21_inverse_step D D' :
  step Lin (term_D D) (term_D D') -> steps Alg (inverse D) (inverse D').
Proof. apply inverse_step. Qed.
Example lemma_21_applies : exists D D', step Lin (term_D D) (term_D D').
Proof.
  exists (Single (Call (Abstraction (Name 0)) (Name 0) Done)).
  exists (Single (Run (Single (Name 0)) Done)).
  now apply in_function, beta_step; [constructor|].
Qed.

Theorem unambiguous_by_name D D' : term_D D = term_D D' -> D = D'.
Proof. apply linearly_injective, unambiguous_C. Qed.

Theorem translations_in_grammar_by_name M K :
  (exists T, term_T T = ⦃M⦄) /\ (exists D, term_D D = colon Corrected (↑M) (term_K K)).
Proof. apply translations_in_grammar. Qed.

Theorem closure_by_name N :
  (forall D, step Lin (term_D D) N -> exists D', N = term_D D') /\
  (forall T, step Lin (term_T T) N -> exists T', N = term_T T') /\
  (forall K, ~ step Lin (term_K K) N) /\ (forall B, ~ step Lin (term_B B) N).
Proof. apply closure. Qed.
Example closure_by_name_applies : exists D T, step Lin (term_D D) Zero /\ step Lin (term_T T) Zero.
Proof. exists (Single (Run Null Done)), (Added Null Null). simpl; auto using zero_k. Qed.

End ByName.
