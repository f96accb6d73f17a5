// Writes polynomials and conditions as 64-bit IR.
#ifndef MOTZKIN_PASS_NORMALIZE_INDEXWRITER_H
#define MOTZKIN_PASS_NORMALIZE_INDEXWRITER_H

#include "pass/normalize/NormalNest.h"
#include "llvm/IR/IRBuilder.h"

namespace motzkin {

class IndexWriter {
public:
  /// Writes into the nest itself, or, given the counters or indices by depth, into generated code.
  /// In the check, those are the coordinates of a Position.
  explicit IndexWriter(const NormalNest &Nest, llvm::ArrayRef<llvm::Value *> Counters = {})
      : Nest(Nest), Counters(Counters) {}

  llvm::Value *write(const Polynomial &P, llvm::IRBuilderBase &Builder) const;
  llvm::Value *write(const Condition &Test, llvm::IRBuilderBase &Builder) const;
  /// The value of a Form in the machine type \p Ty.
  llvm::Value *write(const Form &Value, llvm::Type *Ty, llvm::IRBuilderBase &Builder) const;

  llvm::Value *writeAddress(llvm::Value *Pointer, const Polynomial &Offset,
                            llvm::IRBuilderBase &Builder) const;
  /// The pointer from which an address counts. If that is a Lookup, it is taken out of \p Offset.
  llvm::Value *writeStart(llvm::Value *Pointer, Polynomial &Offset,
                          llvm::IRBuilderBase &Builder) const;

  /// Sees each load that is written for a Lookup.
  llvm::function_ref<void(llvm::LoadInst &)> OnLookup;

private:
  llvm::Value *writeLookup(const Atom &A, llvm::IRBuilderBase &Builder) const;
  llvm::Value *writeAtom(AtomId Id, llvm::IRBuilderBase &Builder) const;

  const NormalNest &Nest;
  llvm::ArrayRef<llvm::Value *> Counters;
};

/// floor(Dividend / Divisor) for any sign of the dividend and a positive divisor.
llvm::Value *createFloorDiv(llvm::IRBuilderBase &Builder, llvm::Value *Dividend, int64_t Divisor);

/// An atom from Alias to IfZero, of its operands.
llvm::Value *createOperation(llvm::IRBuilderBase &Builder, Atom::KindType Kind, llvm::Value *Left,
                             llvm::Value *Right);

} // namespace motzkin

#endif
