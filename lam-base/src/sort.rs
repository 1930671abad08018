//! Stable sorting of any items, through one compiled copy of the standard sort for each kind of key.
//!
//! That sort is large, and is compiled anew for each type and closure that it is called with.

use std::cmp::Ordering;

/// So few items are sorted by insertion, which allocates nothing.
const FEW: usize = 8;

pub fn sort_by<T>(items: &mut [T], order: &dyn Fn(&T, &T) -> Ordering) {
    if items.len() > FEW {
        let sources = places_by_order(items.len(), &|a, b| order(&items[a], &items[b]));
        return permute(sources, &mut |a, b| items.swap(a, b));
    }
    for mut at in 1..items.len() {
        while at > 0 && order(&items[at - 1], &items[at]).is_gt() {
            items.swap(at - 1, at);
            at -= 1;
        }
    }
}

pub fn sort_by_number<T>(items: &mut [T], key: &dyn Fn(&T) -> u64) {
    if items.len() <= FEW {
        return sort_by(items, &|a, b| key(a).cmp(&key(b)));
    }
    permute(places_by_number(items.len(), &|at| key(&items[at])), &mut |a, b| items.swap(a, b));
}

fn places_by_order(count: usize, order: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places = Vec::from_iter(0..count);
    places.sort_by(|&a, &b| order(a, b));
    places
}

fn places_by_number(count: usize, key: &dyn Fn(usize) -> u64) -> Vec<usize> {
    let mut keyed = Vec::from_iter((0..count).map(|at| u128::from(key(at)) << 64 | at as u128));
    keyed.sort_unstable();
    keyed.iter().map(|&keyed| keyed as usize).collect()
}

/// Brings the item at `sources[n]` to the place `n`, one cycle at a time.
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut at = start;
        loop {
            let source = std::mem::replace(&mut sources[at], at);
            if source == start || source == at {
                break;
            }
            swap(at, source);
            at = source;
        }
    }
}
