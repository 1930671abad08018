//! The count of a circuit's operations, which bounds the time and the memory of reading it.

use super::MAX_OPERATIONS;

/// So many operands, bits and parts of expressions count as one more operation.
pub(super) const ITEMS_AN_OPERATION: usize = 64;

#[derive(Default)]
pub(super) struct Budget {
    spent: u64,
}

impl Budget {
    pub(super) fn spend(&mut self, operations: u64) -> Result<(), String> {
        self.spent = self.spent.saturating_add(operations);
        if self.spent > MAX_OPERATIONS {
            return Err(format!(
                "the circuit expands to more gates than the limit of {MAX_OPERATIONS}"
            ));
        }
        Ok(())
    }
}
