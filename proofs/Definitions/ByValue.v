(** The simulation of λlin by λalg: the definitions of the paper's section 3. *)

From Lam Require Export Definitions.Terms.

(** λb. B b K *)
Notation apply_then B K := (Lam (↑B @ Var 0 @ ↑K)).

(** λb1. T (λb2. b1 b2 K) *)
Notation argument_then T K := (Lam (↑T @ Lam (Var 1 @ Var 0 @ ↑↑K))).

(** * The translation *)

Reserved Notation "⟦ M ⟧" (format "⟦ M ⟧").
Fixpoint translate {R : Scalars} (M : term) : term :=
  match M with
  | Var x => Lam (k @ ↑Var x)
  | Lam M => Lam (k @ ↑Lam ⟦M⟧)
  | M @ N => Lam (↑⟦M⟧ @ argument_then (↑⟦N⟧) k)
  | Zero => Zero
  | α · M => Lam ((α · ↑⟦M⟧) @ k)
  | M + N => Lam ((↑⟦M⟧ + ↑⟦N⟧) @ k)
  end
where "⟦ M ⟧" := (translate M).

(** ⟦M⟧ k, for a fresh k *)
Definition cps {R : Scalars} (M : term) : term := ↑⟦M⟧ @ k.

(** * The colon translation *)

Definition Ψ {R : Scalars} (B : term) : term :=
  match B with Lam M => Lam ⟦M⟧ | _ => B end.

(** M : K. The inner function is F N : K, and the paper's right-hand column. *)
Fixpoint colon {R : Scalars} (M K : term) : term :=
  match M with
  | Var _ | Lam _ => K @ Ψ M
  | Zero => Zero
  | α · M => α · colon M K
  | M + N => colon M K + colon N K
  | F @ N =>
      (fix applied F :=
         match F with
         | Var _ | Lam _ => colon N (apply_then (Ψ F) K)
         | _ @ _ => colon F (argument_then ⟦N⟧ K)
         | Zero => Zero
         | α · M => α · applied M
         | M + L => applied M + applied L
         end) F
  end.

(** M : k, for a fresh k *)
Definition colon_k {R : Scalars} (M : term) : term := colon (↑M) k.

(** * The grammar

    Each class is a type of parse trees, with a constructor for each production. The indices in a
    tree count the variables x alone: k, b, b1 and b2 can stand only where a production has them. *)

Inductive base_computation {R : Scalars} :=
| Return (K : continuation) (B : cps_value)                     (* K B *)
| Call (B1 B2 : cps_value) (K : continuation)                   (* B1 B2 K *)
| Run (T : combination base_suspension) (K : continuation)      (* T K *)
with base_suspension {R : Scalars} :=
| Delay (C : base_computation)                                  (* λk.C *)
with continuation {R : Scalars} :=
| Done                                                          (* k *)
| Apply (B : cps_value) (K : continuation)                      (* λb. B b K *)
| Argument (T : combination base_suspension) (K : continuation) (* λb1. T (λb2. b1 b2 K) *)
with cps_value {R : Scalars} :=
| Name (x : nat)                                                (* x *)
| Abstraction (T : combination base_suspension).                (* λx.T, printed as λx.S *)

Notation computation := (combination base_computation).
Notation suspension := (combination base_suspension).

(** The term that a tree spells. A C or a K is in the scope of k, and an S or a B is not. *)
Fixpoint term_C {R : Scalars} (C : base_computation) : term :=
  match C with
  | Return K B => term_K K @ ↑term_B B
  | Call B1 B2 K => ↑term_B B1 @ ↑term_B B2 @ term_K K
  | Run T K => ↑linearly term_S T @ term_K K
  end
with term_S {R : Scalars} (S0 : base_suspension) : term :=
  match S0 with Delay C => Lam (term_C C) end
with term_K {R : Scalars} (K : continuation) : term :=
  match K with
  | Done => k
  | Apply B K => apply_then (↑term_B B) (term_K K)
  | Argument T K => argument_then (↑linearly term_S T) (term_K K)
  end
with term_B {R : Scalars} (B : cps_value) : term :=
  match B with
  | Name x => Var x
  | Abstraction T => Lam (linearly term_S T)
  end.

Notation term_D := (linearly term_C).
Notation term_T := (linearly term_S).

(** * The inverse translation

    [inverse D] is the paper's D with a line above, and [plug K M] its K[M] with a line below. *)

Fixpoint inverse_C {R : Scalars} (C : base_computation) : term :=
  match C with
  | Return K B => plug K (ψ B)
  | Call B1 B2 K => plug K (ψ B1 @ ψ B2)
  | Run T K => plug K (linearly σ_S T)
  end
with σ_S {R : Scalars} (S0 : base_suspension) : term :=
  match S0 with Delay C => inverse_C C end
with plug {R : Scalars} (K : continuation) (M : term) : term :=
  match K with
  | Done => M
  | Apply B K => plug K (ψ B @ M)
  | Argument T K => plug K (M @ linearly σ_S T)
  end
with ψ {R : Scalars} (B : cps_value) : term :=
  match B with
  | Name x => Var x
  | Abstraction T => Lam (linearly σ_S T)
  end.

Notation inverse := (linearly inverse_C).
Notation σ := (linearly σ_S).

(** * The grammar as printed

    It has the trees in which the body of each λx is a base suspension. *)

Fixpoint printed_C {R : Scalars} (C : base_computation) : Prop :=
  match C with
  | Return K B => printed_K K /\ printed_B B
  | Call B1 B2 K => printed_B B1 /\ printed_B B2 /\ printed_K K
  | Run T K => each printed_S T /\ printed_K K
  end
with printed_S {R : Scalars} (S0 : base_suspension) : Prop :=
  match S0 with Delay C => printed_C C end
with printed_K {R : Scalars} (K : continuation) : Prop :=
  match K with
  | Done => True
  | Apply B K => printed_B B /\ printed_K K
  | Argument T K => each printed_S T /\ printed_K K
  end
with printed_B {R : Scalars} (B : cps_value) : Prop :=
  match B with
  | Name _ => True
  | Abstraction (Single S0) => printed_S S0
  | Abstraction _ => False
  end.
