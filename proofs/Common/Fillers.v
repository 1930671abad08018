(** On parse trees, renaming and substitution are one traversal. They differ in what fills the place
    of a variable: an index, or a tree of the class [A]. The second needs the first to go
    under λ. *)

From Lam Require Export Common.Substitution.

Record filler (A : Type) := {
  carrier : Type;
  as_tree : carrier -> A;
  newest : carrier;
  weaken : carrier -> carrier
}.
Arguments carrier {A}.
Arguments as_tree {A}.
Arguments newest {A}.
Arguments weaken {A}.

Definition under_filler {A} (F : filler A) (s : nat -> carrier F) :=
  prepend (newest F) (fun x => weaken F (s x)).

(** [f] takes the newest variable to [Var 0], and weakening to [↑]. *)
Definition respects {R : Scalars} {A} (f : A -> term) (F : filler A) : Prop :=
  f (as_tree F (newest F)) = Var 0 /\ forall a, f (as_tree F (weaken F a)) = ↑ f (as_tree F a).

(** [s'] is the substitution on terms that [f] makes of [s]. *)
Definition image {R : Scalars} {A} (f : A -> term) (F : filler A) s (s' : nat -> term) : Prop :=
  forall x, f (as_tree F (s x)) = s' x.

Lemma image_under {R : Scalars} {A} (f : A -> term) F s s' :
  respects f F -> image f F s s' -> image f F (under_filler F s) (under s').
Proof. intros [on_newest on_weaken] E [|x]; simpl; now rewrite ?on_weaken, ?E. Qed.

#[export] Hint Resolve image_under : core.
