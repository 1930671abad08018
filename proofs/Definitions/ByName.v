(** The simulation of λalg by λlin: the definitions of the paper's section 4. *)

From Lam Require Export Definitions.Terms.

(** λb. b S K *)
Notation pass_then S K := (Lam (Var 0 @ ↑S @ ↑K)).

(** * The translation *)

(** The two differ in the translation of 0. *)
Inductive reading := Corrected | AsPrinted.

Fixpoint translate {R : Scalars} (r : reading) (M : term) : term :=
  match M with
  | Var x => Var x
  | Lam M => Lam (k @ ↑Lam (translate r M))
  | M @ N => Lam (↑translate r M @ pass_then (↑translate r N) k)
  | Zero => match r with Corrected => Lam (Zero @ k) | AsPrinted => Zero end
  | α · M => Lam ((α · ↑translate r M) @ k)
  | M + N => Lam ((↑translate r M + ↑translate r N) @ k)
  end.

Notation "⦃ M ⦄" := (translate Corrected M) (format "⦃ M ⦄").

(** ⦃M⦄ k, for a fresh k *)
Definition cps {R : Scalars} (r : reading) (M : term) : term := ↑translate r M @ k.

(** * The colon translation *)

Definition Φ {R : Scalars} (r : reading) (B : term) : term :=
  match B with Lam M => Lam (translate r M) | _ => B end.

(** M : K. The inner function is F N : K, and the paper's right-hand column. *)
Fixpoint colon {R : Scalars} (r : reading) (M K : term) : term :=
  match M with
  | Lam _ => K @ Φ r M
  | Var x => Var x @ K
  | Zero => Zero
  | α · M => α · colon r M K
  | M + N => colon r M K + colon r N K
  | F @ N =>
      (fix applied F :=
         match F with
         | Lam _ => Φ r F @ translate r N @ K
         | Var _ | _ @ _ => colon r F (pass_then (translate r N) K)
         | Zero => Zero
         | α · M => α · applied M
         | M + L => applied M + applied L
         end) F
  end.

(** M : k, for a fresh k *)
Definition colon_k {R : Scalars} (r : reading) (M : term) : term := colon r (↑M) k.

(** * The grammar

    Each class is a type of parse trees, with a constructor for each production. The indices in a
    tree count the variables x alone: k and b can stand only where a production has them. *)

Inductive base_computation {R : Scalars} :=
| Return (K : continuation) (B : cps_value)                      (* K B *)
| Call (B : cps_value) (S0 : base_suspension) (K : continuation) (* B S K *)
| Run (T : combination base_suspension) (K : continuation)       (* T K *)
with base_suspension {R : Scalars} :=
| Name (x : nat)                                                 (* x *)
| Delay (C : base_computation)                                   (* λk.C *)
with continuation {R : Scalars} :=
| Done                                                           (* k *)
| Pass (S0 : base_suspension) (K : continuation)                 (* λb. b S K *)
with cps_value {R : Scalars} :=
| Abstraction (S0 : base_suspension).                            (* λx.S *)

Notation computation := (combination base_computation).
Notation suspension := (combination base_suspension).

(** The term that a tree spells. A C or a K is in the scope of k, and an S or a B is not. *)
Fixpoint term_C {R : Scalars} (C : base_computation) : term :=
  match C with
  | Return K B => term_K K @ ↑term_B B
  | Call B S0 K => ↑term_B B @ ↑term_S S0 @ term_K K
  | Run T K => ↑linearly term_S T @ term_K K
  end
with term_S {R : Scalars} (S0 : base_suspension) : term :=
  match S0 with
  | Name x => Var x
  | Delay C => Lam (term_C C)
  end
with term_K {R : Scalars} (K : continuation) : term :=
  match K with
  | Done => k
  | Pass S0 K => pass_then (↑term_S S0) (term_K K)
  end
with term_B {R : Scalars} (B : cps_value) : term :=
  match B with Abstraction S0 => Lam (term_S S0) end.

Notation term_D := (linearly term_C).
Notation term_T := (linearly term_S).

(** * The inverse translation

    [inverse D] is the paper's D with a line above, and [plug K M] its K[M] with a line below. *)

Fixpoint inverse_C {R : Scalars} (C : base_computation) : term :=
  match C with
  | Return K B => plug K (φ B)
  | Call B S0 K => plug K (φ B @ σ_S S0)
  | Run T K => plug K (linearly σ_S T)
  end
with σ_S {R : Scalars} (S0 : base_suspension) : term :=
  match S0 with
  | Name x => Var x
  | Delay C => inverse_C C
  end
with plug {R : Scalars} (K : continuation) (M : term) : term :=
  match K with
  | Done => M
  | Pass S0 K => plug K (M @ σ_S S0)
  end
with φ {R : Scalars} (B : cps_value) : term :=
  match B with Abstraction S0 => Lam (σ_S S0) end.

Notation inverse := (linearly inverse_C).
Notation σ := (linearly σ_S).
