// One instance of a statement, as Polly copies it.
#ifndef MOTZKIN_PASS_CODEGEN_STATEMENTEMITTER_H
#define MOTZKIN_PASS_CODEGEN_STATEMENTEMITTER_H

#include "pass/buffers/WorkCopies.h"
#include "pass/codegen/AliasScopes.h"
#include "pass/codegen/PollyBuilder.h"
#include "pass/control/ControlWriter.h"
#include "pass/schedule/Planning.h"

namespace motzkin {

class StatementEmitter {
public:
  StatementEmitter(const NormalNest &Nest, const NestModel &Model, const Schedule &Chosen,
                   const WorkCopies &Copies, llvm::ScalarEvolution &SE, PollyBuilder &Polly,
                   polly::PollyIRBuilder &Builder);

  /// Emits the plan's statement at the point \p Indices of its domain.
  void emit(unsigned Statement, llvm::ArrayRef<llvm::Value *> Indices);

  /// The address of an access at that point, or null if it depends on data.
  llvm::Value *getAddress(llvm::Instruction &Access, unsigned Statement,
                          llvm::ArrayRef<llvm::Value *> Indices);
  llvm::SmallVector<llvm::Value *, 4> getCounters(unsigned Statement,
                                                  llvm::ArrayRef<llvm::Value *> Indices);
  const mz_cell *findCell(llvm::Instruction &Access, unsigned Statement) const;
  /// By how many bytes the address of an access moves with a dimension, if that is a constant.
  std::optional<int64_t> getStep(llvm::Instruction &Access, unsigned Statement,
                                 unsigned Dimension) const;

  /// Gives a generated access the location and types of its original, its array's alias scopes
  /// and the current access groups.
  void annotate(llvm::Instruction &Access, llvm::Instruction *Original) const;

  /// Marks the scalars' buffers as live from \p Start to the builder, so that the nests of one
  /// function share their room.
  void limitBuffers(llvm::BasicBlock &Start);

  const NestModel::Statement &getSource(unsigned Statement) const {
    return Model.getStatements()[Plan.bodies[Statement]];
  }

  /// The instruction for a call of `sqrt`, on a scalar or a vector. It notes where the call would
  /// have set errno.
  llvm::Value *emitSquareRoot(llvm::CallInst &Call, llvm::Value *Operand);
  /// Sets errno if so.
  void raiseDomainError(ControlWriter &Control);

  const NormalNest &getNest() const { return Nest; }
  bool wrapsRows(const ArrayAccess &Record) const { return RowsInUse.contains(Record.Base); }

  /// One for each enclosing loop whose iterations are independent.
  llvm::SmallVector<llvm::Metadata *, 2> AccessGroups;

private:
  void replaceSquareRoot(llvm::CallInst &Call);
  void addAccessGroups(llvm::Instruction &Access) const;
  llvm::Value *getScalarAddress(llvm::Instruction &Access, unsigned Statement,
                                llvm::ArrayRef<llvm::Value *> Indices);
  llvm::Value *getCellNumber(const mz_cell &Cell, llvm::ArrayRef<llvm::Value *> Indices);
  llvm::Value *getCellAddress(const mz_cell &Cell, llvm::ArrayRef<llvm::Value *> Indices);

  const NormalNest &Nest;
  const NestModel &Model;
  const mz_plan &Plan;
  const WorkCopies &Copies;
  const llvm::DenseMap<llvm::Value *, int> &RowsInUse;
  llvm::ScalarEvolution &SE;
  PollyBuilder &Polly;
  polly::PollyIRBuilder &Builder;
  AliasScopes Scopes;
  bool DefersErrno;
  llvm::AllocaInst *HasDomainError = nullptr;
  llvm::Function *SquareRoot = nullptr;
  llvm::BasicBlock *First;
  llvm::MapVector<int, llvm::AllocaInst *> Buffers;
  /// The variable of each scalar that has one cell. The interior and the borders have their own.
  llvm::DenseMap<int, llvm::AllocaInst *> Slots;
};

/// By how many bytes an address moves with a dimension, if that is a constant.
std::optional<int64_t> getByteStep(const NormalNest &Nest, const ArrayAccess &Record,
                                   llvm::ArrayRef<llvm::Loop *> Loops, unsigned Dimension);

} // namespace motzkin

#endif
