//! The Monty Hall problem, as a program over its own types. The result decodes to a Rust enum.

use lam::prelude::*;
use lam::{Decode, Encode};

#[derive(Clone, Copy, Debug, Encode)]
enum Strategy {
    Stay,
    Switch,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Decode)]
enum Prize {
    Car,
    Goat,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The guest picks the door on the left.
    let game = lam! { <Exact>
        data Door = Left | Middle | Right;
        data Strategy = Stay | Switch;
        data Prize = Car | Goat;

        opened = λcar. match car { Left => (Middle + Right) / 2, Middle => Right, Right => Middle };
        chosen = λstrategy open. match <strategy, open> {
            <Stay, _> => Left,
            <Switch, Middle> => Right,
            <Switch, _> => Middle,
        };
        λstrategy. let car = (Left + Middle + Right) / 3 in match <car, chosen strategy (opened car)> {
            <Left, Left> => Car,
            <Middle, Middle> => Car,
            <Right, Right> => Car,
            _ => Goat,
        }
    };
    for (strategy, expected) in [(Strategy::Stay, "1/3"), (Strategy::Switch, "2/3")] {
        let chances = Lin.eval(&lam! { <Exact> #game #strategy })?.distribution::<Prize>()?;
        println!("{strategy:?} wins the car with chance {}", chances[&Prize::Car]);
        assert_eq!(chances[&Prize::Car], expected.parse()?);
    }
    Ok(())
}
