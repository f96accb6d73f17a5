// The part of LoopEmitter that runs a loop around lanes in blocks of steps, on transposed rows.
#include "pass/codegen/LoopEmitter.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace motzkin {

/// How many steps of the loop make a block, or 0 if its body is not only lanes.
unsigned LoopEmitter::countBlockSteps(const mz_node &Loop) const {
  ArrayRef<llvm::Loop *> Around = Statements.getSource(findCall(&Loop)->statement).Loops;
  std::optional<unsigned> Dimension = Copied ? std::nullopt : getStepDimension(Loop, Around.size());
  if (!Dimension || *Dimension >= Around.size() || !isPowerOf2_64(Loop.body->trips) ||
      Loop.trips == 1)
    return 0;
  auto Steps = std::min<unsigned>(MZ_MAX_BLOCK_STEPS, Loop.body->trips);
  for (const mz_node *Lanes = Loop.body; Lanes; Lanes = Lanes->next) {
    const NestModel::Statement &Source = Statements.getSource(Lanes->body->statement);
    if (!fitsLanes(*Lanes) || Source.Loops != Around ||
        LaneEmitter::divideLanes(Source, Lanes->trips).size() > 1)
      return 0;
    Steps = std::min(Steps, getVectorLanes(*Lanes));
  }
  return Steps > 1 ? Steps : 0;
}

void LoopEmitter::emitSteps(const mz_node &Loop, function_ref<void()> Body) {
  unsigned Steps = countBlockSteps(Loop);
  if (Steps == 0)
    return emitLoop(Loop, Body);
  TransposedRows Held(Statements, Builder,
                      {getLaneDirection(*Loop.body).value_or(Direction{}),
                       getStepDimension(Loop, 0).value_or(0), unsigned(Loop.body->trips), Steps});
  for (const mz_node *Lanes = Loop.body; Lanes; Lanes = Lanes->next)
    Held.add(Lanes->body->statement);
  if (!Held.prune())
    return emitLoop(Loop, Body);

  HasTransposed = true;
  Value *First = evaluate(*Loop.lower), *Last = evaluate(*Loop.upper);
  Value *LastBlock = Builder.CreateSub(Last, Builder.getInt64(Steps - 1));
  AllocaInst *Next = createVariable(First);
  auto Locate = [&](unsigned Statement, Instruction &Access, unsigned Lane) {
    const mz_node *Lanes = Loop.body;
    while (Lanes->body->statement != int(Statement))
      Lanes = Lanes->next;
    Value *Address = nullptr;
    Variables[Loop.variable] = First;
    withLanes(*Lanes, [&](LaneEmitter &Own) { Address = Own.getAddress(Access, Lane); });
    return Address;
  };
  auto EmitBlock = [&] {
    SaveAndRestore Holding(Rows, &Held);
    Held.loadBlock(Locate);
    for (Held.Step = 0; Held.Step < Steps; ++Held.Step) {
      Variables[Loop.variable] = Builder.CreateNSWAdd(First, Builder.getInt64(Held.Step));
      Body();
    }
    Held.storeBlock(Locate);
    Builder.CreateStore(Builder.CreateNSWAdd(First, Builder.getInt64(Steps)), Next);
  };
  emitIf(Builder.CreateICmpSLE(First, LastBlock), [&] {
    Held.start(Locate);
    emitWhile([&] { return Builder.CreateICmpSLE(First = read(Next), LastBlock); }, EmitBlock);
    Held.finish(Locate);
  });
  emitWhile([&] { return Builder.CreateICmpSLE(First = read(Next), Last); },
            [&] {
              Variables[Loop.variable] = First;
              Body();
              Builder.CreateStore(Builder.CreateNSWAdd(First, Builder.getInt64(1)), Next);
            });
}

} // namespace motzkin
