// The part of LoopEmitter that runs a loop around lanes in blocks of steps, on transposed rows.
#include "pass/codegen/LoopEmitter.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace motzkin {

/// The rows that a block of the loop's steps keeps in registers, if its body is only lanes.
std::optional<TransposedRows> LoopEmitter::findRows(const mz_node &Loop) const {
  ArrayRef<llvm::Loop *> Around = Statements.getSource(findCall(&Loop)->statement).Loops;
  std::optional<unsigned> Along = Copied ? std::nullopt : getStepDimension(Loop, Around.size());
  unsigned Width = Along ? getWidth(*Loop.body) : 0,
           Steps = std::min<unsigned>(MZ_MAX_BLOCK_STEPS, Width);
  if (!Along || *Along >= Around.size() || !isPowerOf2_32(Width) || Loop.trips == 1)
    return std::nullopt;
  for (const mz_node *Lanes = Loop.body; Lanes; Lanes = Lanes->next) {
    const NestModel::Statement &Source = Statements.getSource(Lanes->body->statement);
    // A tile with a single copy may still read a packed operand, which has no rows.
    bool ReadsPacked = any_of(Source.Origins, [&](Instruction *I) {
      return Packed.findRead(Lanes->body->statement, *I);
    });
    if (!fitsLanes(*Lanes) || ReadsPacked || Source.Loops != Around ||
        LaneEmitter::divideLanes(Source, Width).size() > 1)
      return std::nullopt;
    Steps = std::min(Steps, getVectorLanes(*Lanes));
  }
  TransposedRows Held(Statements, Builder,
                      {getLaneDirection(*Loop.body).value_or(Direction{}), *Along, Width, Steps});
  for (const mz_node *Lanes = Loop.body; Lanes; Lanes = Lanes->next)
    Held.add(Lanes->body->statement);
  return Steps > 1 && Held.prune() ? std::optional(Held) : std::nullopt;
}

void LoopEmitter::emitSteps(const mz_node &Loop, function_ref<void()> Body) {
  bool IsWhole = Loop.body && (Loop.body->trips > 0 || MaskedCount);
  std::optional<TransposedRows> Found = IsWhole ? findRows(Loop) : std::nullopt;
  if (!Found)
    return emitLoop(Loop, Body);
  TransposedRows &Held = *Found;
  unsigned Steps = Held.getSteps();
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
    withLanes(*Lanes, evaluate(*Lanes->lower), getWidth(*Lanes), MaskedCount,
              [&](LaneEmitter &Own) { Address = Own.getAddress(Access, Lane); });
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
