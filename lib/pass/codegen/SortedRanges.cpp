#include "pass/codegen/SortedRanges.h"

using namespace llvm;

namespace motzkin {

/// The buffer shares its place in the frame with those of the scalars.
static constexpr uint64_t StackEntries = 512, EntryBytes = 16;

uint64_t SortedRanges::getCapacity(const NormalNest &Nest, uint64_t MaxHeap) {
  return Scratch::getCapacity(Nest, StackEntries * EntryBytes, MaxHeap) / EntryBytes;
}

SortedRanges::SortedRanges(const NormalNest &Nest, ControlWriter &Control, IRBuilderBase &Builder,
                           Value *Count, uint64_t MaxHeap)
    : Control(Control), Builder(Builder), Size(Control.createVariable(Builder.getInt64(0))),
      Cursor(Control.createVariable(Builder.getInt64(0))),
      Entries(Nest, Control, Builder, Builder.CreateMul(Count, Builder.getInt64(EntryBytes)),
              StackEntries * EntryBytes, MaxHeap) {}

Value *SortedRanges::getField(Value *Index, unsigned Field) {
  return Builder.CreateGEP(ArrayType::get(Builder.getInt64Ty(), 2), Entries.get(),
                           {Index, Builder.getInt64(Field)});
}

Bytes SortedRanges::load(Value *Index) {
  return {Builder.CreateLoad(Builder.getInt64Ty(), getField(Index, 0)),
          Builder.CreateLoad(Builder.getInt64Ty(), getField(Index, 1))};
}

void SortedRanges::store(Bytes Range, Value *Index) {
  Builder.CreateStore(Range.Start, getField(Index, 0));
  Builder.CreateStore(Range.End, getField(Index, 1));
}

/// An empty range is written over by the next.
void SortedRanges::add(Bytes Range) {
  Value *Index = Control.read(Size);
  store(Range, Index);
  Builder.CreateStore(
      Builder.CreateAdd(Index, Builder.CreateZExt(Builder.CreateICmpSLT(Range.Start, Range.End),
                                                  Index->getType())),
      Size);
}

Value *SortedRanges::isAscending() {
  Value *One = Builder.getInt64(1), *Count = Control.read(Size);
  AllocaInst *Next = Control.createVariable(One),
             *Holds = Control.createVariable(Builder.getTrue());
  Control.emitWhile([&] { return Builder.CreateICmpSLT(Control.read(Next), Count); },
                    [&] {
                      Value *Index = Control.read(Next),
                            *Before = load(Builder.CreateSub(Index, One)).End;
                      Value *Follows = Builder.CreateICmpSLE(Before, load(Index).Start);
                      Builder.CreateStore(Builder.CreateAnd(Control.read(Holds), Follows), Holds);
                      Builder.CreateStore(Builder.CreateAdd(Index, One), Next);
                    });
  return Control.read(Holds);
}

void SortedRanges::insertionPass(Value *Gap) {
  Value *Count = Control.read(Size);
  AllocaInst *Next = Control.createVariable(Gap);
  Control.emitWhile(
      [&] { return Builder.CreateICmpSLT(Control.read(Next), Count); },
      [&] {
        Value *Index = Control.read(Next);
        Bytes Moved = load(Index), Earlier{};
        AllocaInst *Hole = Control.createVariable(Index);
        Value *From = nullptr;
        Control.emitWhile(
            [&] {
              From = Builder.CreateSub(Control.read(Hole), Gap);
              Earlier =
                  load(Builder.CreateBinaryIntrinsic(Intrinsic::smax, From, Builder.getInt64(0)));
              Value *IsInside = Builder.CreateIsNotNeg(From);
              return Builder.CreateAnd(IsInside, Builder.CreateICmpSGT(Earlier.Start, Moved.Start));
            },
            [&] {
              store(Earlier, Control.read(Hole));
              Builder.CreateStore(From, Hole);
            });
        store(Moved, Control.read(Hole));
        Builder.CreateStore(Builder.CreateAdd(Index, Builder.getInt64(1)), Next);
      });
}

/// Shell's sort, which needs neither recursion nor more memory. Each gap is 3/8 of the one before,
/// and odd.
Value *SortedRanges::sort() {
  AllocaInst *Holds = Control.createVariable(isAscending());
  Control.emitIf(Builder.CreateNot(Control.read(Holds)), [&] {
    AllocaInst *Gap = Control.createVariable(Control.read(Size));
    Control.emitWhile(
        [&] { return Builder.CreateICmpSGT(Control.read(Gap), Builder.getInt64(1)); },
        [&] {
          Value *Next = Builder.CreateOr(
              Builder.CreateLShr(Builder.CreateMul(Control.read(Gap), Builder.getInt64(3)), 3), 1);
          Builder.CreateStore(Next, Gap);
          insertionPass(Next);
        });
    Builder.CreateStore(isAscending(), Holds);
  });
  return Control.read(Holds);
}

/// Bisects for the first range that ends after this one starts. The first probes are beside the
/// last answer.
Value *SortedRanges::misses(Bytes Range) {
  Value *Count = Control.read(Size), *One = Builder.getInt64(1), *Last = Control.read(Cursor);
  AllocaInst *Low = Control.createVariable(Builder.getInt64(0)),
             *High = Control.createVariable(Count),
             *Probes = Control.createVariable(Builder.getInt64(0));
  Control.emitWhile(
      [&] {
        Value *From = Control.read(Low);
        return Builder.CreateICmpSLT(From, Control.read(High));
      },
      [&] {
        Value *From = Control.read(Low), *To = Control.read(High), *Done = Control.read(Probes);
        Value *Near = Builder.CreateBinaryIntrinsic(
            Intrinsic::smax,
            Builder.CreateBinaryIntrinsic(Intrinsic::smin, Last, Builder.CreateSub(To, One)), From);
        Value *Middle = Builder.CreateLShr(Builder.CreateAdd(From, To), 1);
        Value *Probe =
            Builder.CreateSelect(Builder.CreateICmpULT(Done, Builder.getInt64(3)), Near, Middle);
        Value *IsAfter = Builder.CreateICmpSGT(load(Probe).End, Range.Start);
        Builder.CreateStore(Builder.CreateSelect(IsAfter, Probe, To), High);
        Builder.CreateStore(Builder.CreateSelect(IsAfter, From, Builder.CreateAdd(Probe, One)),
                            Low);
        Builder.CreateStore(Builder.CreateAdd(Done, One), Probes);
      });
  Value *Found = Control.read(Low);
  Builder.CreateStore(Found, Cursor);
  AllocaInst *Misses = Control.createVariable(Builder.getTrue());
  Control.emitIf(Builder.CreateICmpSLT(Found, Count), [&] {
    Builder.CreateStore(Builder.CreateICmpSLE(Range.End, load(Found).Start), Misses);
  });
  return Control.read(Misses);
}

} // namespace motzkin
