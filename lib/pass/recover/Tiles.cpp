// Tiles and strips that the author has made, of constant size or not.
//
// If all work is in the point loops, and depends on a tile and a point only through their sum, the
// first tile can be made to hold all points. That changes the order of iterations, which is right
// if the point loops are permutable. Markers ask the model to prove that.
#include "pass/recover/LoopSurgery.h"
#include "pass/recover/Steps.h"
#include "pass/support/Markers.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace motzkin {

namespace {

/// A loop runs while Slack is not negative, and Slack grows with the value in Bound.
struct Limit {
  Polynomial Slack;
  Use *Bound;
};

struct PointLoop {
  Loop *L;
  /// The operand that ends it at the end of the tile.
  Use *TileEnd;
  /// Whether another bound ends it no later than the last tile.
  bool HasOwnEnd;
};

class TileFinder {
public:
  TileFinder(Survey &Nest, Loop &Tiles)
      : Tiles(Tiles), Nest(Nest), Atoms(Nest.Atoms), Tile(Nest.getCounter(&Tiles)) {}

  bool run();

  Loop &Tiles;
  Polynomial Size;
  /// The slack of the loop over tiles, and by how much it falls in each iteration.
  Polynomial Slack, Fall;
  SmallVector<PointLoop, 2> Points;
  /// What the indices rest on in every tile, and would no longer be tested but for the first.
  SmallMapVector<Instruction *, Obligations, 4> Needs;

private:
  bool addLimits(SmallVectorImpl<Limit> &Limits, Value *Condition, bool StaysIfTrue);
  void addArms(SmallVectorImpl<Limit> &Limits, const Limit &Whole, Value *V, unsigned Depth);
  bool addPointLoop(Loop &L);
  const Loop *findPointLoop(const Instruction &I) const;
  bool dependsOnPointAlone(const Polynomial &P, const Loop *Point, const Polynomial &TileSize);
  void noteNeeds(Instruction &User, const Form &Index);
  bool usesIndicesWhole();
  bool passesThrough(PHINode &Phi);
  bool isCellAroundPoints(Instruction &I);
  bool worksInPointLoops();

  Survey &Nest;
  AtomTable &Atoms;
  AtomId Tile;
  /// The comparisons that end the loops over tiles and points.
  SmallPtrSet<const User *, 8> Ends;
};

} // namespace

/// A minimum in a bound makes one limit for each of its operands.
void TileFinder::addArms(SmallVectorImpl<Limit> &Limits, const Limit &Whole, Value *V,
                         unsigned Depth) {
  auto *I = dyn_cast<Instruction>(V);
  if (!I || !Tiles.contains(I) || Depth == 0 || isa<LoadInst>(I) || !Limits.empty())
    return;
  if (auto *Phi = dyn_cast<PHINode>(I)) {
    if (Nest.LI.isLoopHeader(Phi->getParent()) && Phi->getParent() != Tiles.getHeader())
      addArms(
          Limits, Whole,
          Phi->getIncomingValueForBlock(Nest.LI.getLoopFor(Phi->getParent())->getLoopPreheader()),
          Depth - 1);
    return;
  }
  std::optional<Form> Least = Nest.read(I, I->getParent());
  if (Least && match(I, m_CombineOr(m_SMin(m_Value(), m_Value()), m_UMin(m_Value(), m_Value()))) &&
      isa<MinMaxIntrinsic>(I) && !Atoms.contains(Whole.Slack - Least->Value, Atom::Min)) {
    for (Use &Arm : cast<CallInst>(I)->args())
      Limits.push_back({Whole.Slack - Least->Value + Nest.read(Arm).value_or(*Least).Value, &Arm});
    return;
  }
  for (Value *Operand : I->operands())
    addArms(Limits, Whole, Operand, Depth - 1);
}

bool TileFinder::addLimits(SmallVectorImpl<Limit> &Limits, Value *Condition, bool StaysIfTrue) {
  Value *A = nullptr, *B = nullptr;
  if (StaysIfTrue ? match(Condition, m_LogicalAnd(m_Value(A), m_Value(B)))
                  : match(Condition, m_LogicalOr(m_Value(A), m_Value(B))))
    return addLimits(Limits, A, StaysIfTrue) && addLimits(Limits, B, StaysIfTrue);
  std::optional<StayTest> Test = readStayTest(Condition, StaysIfTrue);
  std::optional<Form> Low = Test ? Nest.read(*Test->Low) : std::nullopt,
                      High = Test ? Nest.read(*Test->High) : std::nullopt;
  if (!Low || !High || !Condition->hasOneUse())
    return false;
  Ends.insert(Test->High->getUser());
  Limit Whole{High->Value - Low->Value - Test->Gap, Test->High};
  SmallVector<Limit, 2> Arms;
  if (Atoms.contains(Whole.Slack, Atom::Min))
    addArms(Arms, Whole, *Test->High, 8);
  append_range(Limits, Arms.empty() ? ArrayRef(Whole) : ArrayRef(Arms));
  return true;
}

/// Whether \p P is a function of the tile times its size plus the point in it.
bool TileFinder::dependsOnPointAlone(const Polynomial &P, const Loop *Point,
                                     const Polynomial &TileSize) {
  Polynomial InFirstTile = Atoms.replace(P, Tile, 0);
  if (Point)
    InFirstTile = Atoms.replace(InFirstTile, Nest.getCounter(Point),
                                Atoms.counter(Point) + TileSize * Polynomial::atom(Tile));
  return InFirstTile.isValid() && InFirstTile == P;
}

bool TileFinder::addPointLoop(Loop &L) {
  SmallPtrSet<const User *, 8> Before = Ends;
  SmallVector<BasicBlock *, 2> Exiting;
  L.getExitingBlocks(Exiting);
  SmallVector<Limit, 4> Limits;
  bool IsRead =
      L.getLoopLatch()->getSingleSuccessor() && all_of(Exiting, [&](BasicBlock *Block) {
        auto *Branch = cast<BranchInst>(Block->getTerminator());
        return Nest.LI.getLoopFor(Block) == &L && Nest.DT.dominates(Block, L.getLoopLatch()) &&
               all_of(L.blocks(),
                      [&](BasicBlock *Other) {
                        return !Nest.DT.dominates(Other, Block) ||
                               none_of(*Other, IsaPred<StoreInst>);
                      }) &&
               addLimits(Limits, Branch->getCondition(), L.contains(Branch->getSuccessor(0)));
      });

  // Some index must step from tile to tile by the trips of this loop.
  auto Steps = [&](const Polynomial &Trips) {
    return any_of(Nest.Body, [&](Instruction *I) {
      if (!L.contains(I) || !Nest.AddressSlice.contains(I))
        return false;
      std::optional<Form> Index = Nest.read(I, I->getParent());
      return Index && Atoms.mentions(Index->Value, Tile) &&
             dependsOnPointAlone(Index->Value, &L, Trips);
    });
  };
  for (const Limit &End : IsRead ? ArrayRef(Limits) : ArrayRef<Limit>()) {
    Polynomial Trips = End.Slack + Atoms.counter(&L) + 1;
    if (Atoms.getScope(Trips) || Trips.asConstant().value_or(2) < 2 || !Nest.canWrite(Trips) ||
        (!Points.empty() && !(Trips == Size)) ||
        End.Bound->get()->getType()->getIntegerBitWidth() < 32 ||
        !all_of(Limits,
                [&](const Limit &Other) {
                  return &Other == &End || (dependsOnPointAlone(Other.Slack, &L, Trips) &&
                                            Atoms.getStep(Other.Slack, &L).value_or(1) <= 0);
                }) ||
        !Steps(Trips))
      continue;
    Size = Trips;
    auto EndsWithTiles = [&](const Limit &Other) {
      return Fall == Trips && Atoms.isNonNegative(Slack - Other.Slack - Atoms.counter(&L));
    };
    Points.push_back({&L, End.Bound, any_of(Limits, [&](const Limit &Other) {
                        return &Other != &End && EndsWithTiles(Other);
                      })});
    return true;
  }
  Ends = Before;
  return false;
}

const Loop *TileFinder::findPointLoop(const Instruction &I) const {
  const auto *Found = find_if(Points, [&](const PointLoop &P) { return P.L->contains(&I); });
  return Found == Points.end() ? nullptr : Found->L;
}

void TileFinder::noteNeeds(Instruction &User, const Form &Index) {
  for (const Obligation &Need : Index.Needs)
    if (Tiles.contains(&User) && !dependsOnPointAlone(Need.Value, findPointLoop(User), Size))
      if (Obligations &Own = Needs[User.getParent()->getTerminator()]; !is_contained(Own, Need))
        Own.push_back(Need);
}

/// Wherever an index is put to use, it must not matter how it divides into tile and point.
bool TileFinder::usesIndicesWhole() {
  for (Instruction *I : Nest.Body) {
    bool IsInside = Tiles.contains(I);
    if (IsInside && Nest.read(I, I->getParent()))
      continue;
    for (Use &Operand : I->operands()) {
      auto *Source = dyn_cast<Instruction>(Operand);
      std::optional<Form> Index =
          Source && Tiles.contains(Source) ? Nest.read(Source, Source->getParent()) : std::nullopt;
      if (Index)
        noteNeeds(*I, *Index);
      if (Ends.contains(I))
        continue;
      if (Index && !dependsOnPointAlone(Index->Value, findPointLoop(*I), Size))
        return false;
      if (Index && !findPointLoop(*I) && findPointLoop(*Source))
        return false;
    }
  }
  for (Instruction &I : *Tiles.getHeader())
    if (Nest.read(&I, I.getParent()) && !Nest.findFixed(&I) &&
        any_of(I.users(), [&](User *U) { return !Nest.Root.contains(cast<Instruction>(U)); }))
      return false;
  return true;
}

/// Whether it only hands a scalar down into the point loop, and back up.
bool TileFinder::passesThrough(PHINode &Phi) {
  const Loop *L = Nest.LI.getLoopFor(Phi.getParent());
  if (L->getHeader() != Phi.getParent())
    return false;
  auto IsPhiOf = [](Value *V, const Loop *Other) {
    return isa<PHINode>(V) && cast<PHINode>(V)->getParent() == Other->getHeader();
  };
  Value *First = Phi.getIncomingValueForBlock(L->getLoopPreheader()),
        *Next = Phi.getIncomingValueForBlock(L->getLoopLatch());
  auto Continues = [&](const Loop *Inner) {
    return IsPhiOf(Next, Inner) &&
           cast<PHINode>(Next)->getIncomingValueForBlock(Inner->getLoopPreheader()) == &Phi;
  };
  return (L == &Tiles || (IsPhiOf(First, L->getParentLoop()) &&
                          cast<PHINode>(First)->getIncomingValueForBlock(
                              L->getParentLoop()->getLoopLatch()) == &Phi)) &&
         (findPointLoop(Phi) || any_of(*L, Continues));
}

/// Whether it is the load, the phi or the store of `sum = c; for (point) sum += ...; c = sum`.
bool TileFinder::isCellAroundPoints(Instruction &I) {
  const Loop &Point = *Points.front().L;
  for (PHINode &Sum : Point.getHeader()->phis()) {
    auto *Load = dyn_cast<LoadInst>(Sum.getIncomingValueForBlock(Point.getLoopPreheader()));
    if (Points.size() > 1 || !Load || !Load->hasOneUse() ||
        Load->getParent() != Point.getLoopPreheader())
      continue;
    SmallVector<Instruction *, 2> Accesses;
    copy_if(Nest.Body, std::back_inserter(Accesses), [&](Instruction *Other) {
      return Tiles.contains(Other) && isa<LoadInst, StoreInst>(Other) &&
             Nest.mayShareArray(getLoadStorePointerOperand(Other), Load->getPointerOperand());
    });
    auto *Store = Accesses.size() == 2 ? dyn_cast<StoreInst>(Accesses.back()) : nullptr;
    if (Store && Store->getValueOperand() == &Sum &&
        Store->getParent() == Point.getUniqueExitBlock() &&
        Store->getPointerOperand() == Load->getPointerOperand() &&
        is_contained<Instruction *>({Load, &Sum, Store}, &I))
      return true;
  }
  return false;
}

/// What runs once for each tile must do no harm by running just once.
bool TileFinder::worksInPointLoops() {
  return all_of(Nest.Body, [&](Instruction *I) {
    const Loop *Point = findPointLoop(*I);
    auto *Phi = dyn_cast<PHINode>(I);
    if (!Tiles.contains(I) || (Point && (!Phi || I->getParent() != Point->getHeader())) ||
        isCellAroundPoints(*I))
      return true;
    if (isa<LoadInst>(I) && Nest.isStoredTo(I->getOperand(0)))
      return false;
    if (Nest.read(I, I->getParent()))
      return true;
    if (Phi)
      return passesThrough(*Phi);
    return !isa<StoreInst>(I) && none_of(I->operands(), [&](Use &Operand) {
      auto *Source = dyn_cast<Instruction>(Operand);
      return Source && (findPointLoop(*Source) ||
                        (isa<PHINode>(Source) && Tiles.contains(Source) && !Nest.read(Operand)));
    });
  });
}

bool TileFinder::run() {
  std::optional<StayTest> Test = readHeaderTest(Tiles);
  std::optional<Form> Low = Test ? Nest.read(*Test->Low) : std::nullopt,
                      High = Test ? Nest.read(*Test->High) : std::nullopt;
  if (!Low || !High || Tiles.isInnermost())
    return false;
  Ends.insert(Test->High->getUser());
  auto [Step, Rest] = (Low->Value - High->Value).divide(Polynomial::atom(Tile));
  Slack = High->Value - Low->Value - Test->Gap;
  Fall = Step;
  if (Atoms.mentions(Rest, Tile) || Atoms.getScope(Fall) || Fall.asConstant().value_or(1) < 1 ||
      !Nest.canWrite(Fall))
    return false;

  for (Loop *L : Tiles.getLoopsInPreorder())
    if (L != &Tiles && !findPointLoop(*L->getHeader()->getTerminator()))
      addPointLoop(*L);
  // With a step of 1 and no minimum, it is more likely a loop over array rows.
  constexpr int64_t MaxStrip = 64;
  bool LooksTiled =
      !(Fall == 1) || Size.asConstant().value_or(INT64_MAX) <= MaxStrip ||
      any_of(Points, [](const PointLoop &P) { return !isa<ICmpInst>(P.TileEnd->getUser()); }) ||
      any_of(Points, [&](const PointLoop &P) {
        return any_of(P.L->getHeader()->phis(), [&](PHINode &Phi) {
          std::optional<Form> Index = Nest.read(&Phi, Phi.getParent());
          return Index && !Index->Base && Phi.hasNUsesOrMore(1) &&
                 any_of(Phi.users(), IsaPred<ICmpInst>) && Atoms.mentions(Index->Value, Tile);
        });
      });
  return !Points.empty() && LooksTiled && usesIndicesWhole() && worksInPointLoops();
}

/// Moves the end of each point loop out by the size of all later tiles.
static void widenPointLoops(Survey &Nest, const TileFinder &Found, unsigned Band,
                            ArrayRef<TileFinder> All) {
  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): the finder has read it before.
  StayTest Test = *readHeaderTest(Found.Tiles);
  SmallPtrSet<Use *, 2> Widened;
  for (const PointLoop &Point : Found.Points) {
    IRBuilder<> Builder(Point.L->getLoopLatch()->getTerminator());
    unsigned Between = 0;
    for (const Loop *L = Point.L->getParentLoop(); L != &Found.Tiles; L = L->getParentLoop())
      Between += none_of(All, [&](const TileFinder &Other) { return &Other.Tiles == L; });
    createMarker(Builder, Marker::Untiled,
                 {Builder.getInt32(Band), Builder.getInt32(Between),
                  Builder.getInt32(Found.Size.asConstant().value_or(0))});
    if (!Widened.insert(Point.TileEnd).second)
      continue;

    Builder.SetInsertPoint(cast<Instruction>(Point.TileEnd->getUser()));
    Type *Word = Builder.getInt64Ty(), *Own = Point.TileEnd->get()->getType();
    auto RequireWithin = [&](Value *V, int64_t Least, int64_t Most) {
      createRequirement(Builder, Builder.CreateICmpSGE(V, Builder.getInt64(Least)),
                        Assumption::Tiles);
      createRequirement(Builder, Builder.CreateICmpSLE(V, Builder.getInt64(Most)),
                        Assumption::Tiles);
      return V;
    };
    constexpr int64_t Moderate = int64_t(1) << 30;
    Value *Low = RequireWithin(Builder.CreateIntCast(*Test.Low, Word, Test.IsSigned),
                               Test.IsSigned ? -Moderate : 0, Moderate);
    Value *High = RequireWithin(Builder.CreateIntCast(*Test.High, Word, Test.IsSigned),
                                Test.IsSigned ? -Moderate : 0, Moderate);
    Value *Fall = RequireWithin(Nest.write(Found.Fall, Builder), 1, Moderate / 2);
    Value *Size = RequireWithin(Nest.write(Found.Size, Builder), 1, Moderate / 2);
    Value *End = RequireWithin(Builder.CreateSExt(*Point.TileEnd, Word), -Moderate, Moderate);
    if (all_of(Found.Points,
               [&](const PointLoop &P) { return P.TileEnd != Point.TileEnd || P.HasOwnEnd; })) {
      *Point.TileEnd = ConstantInt::get(Own, APInt::getSignedMaxValue(Own->getIntegerBitWidth()));
    } else {
      Value *Later = Builder.CreateUDiv(
          Builder.CreateSub(Builder.CreateSub(High, Low), Builder.getInt64(Test.Gap)),
          Builder.CreateBinaryIntrinsic(Intrinsic::smax, Fall, Builder.getInt64(1)));
      End = Builder.CreateAdd(End, Builder.CreateFreeze(Builder.CreateMul(Later, Size)));
      *Point.TileEnd = Builder.CreateTrunc(RequireWithin(End, -Moderate, Moderate), Own);
    }
  }
}

/// Instcombine has made `or` of a sum whose terms share no bit while the points are few.
static void restoreSums(const Loop &Tiles) {
  for (BasicBlock *Block : Tiles.blocks())
    for (Instruction &I : *Block)
      if (!I.use_empty() && match(&I, m_DisjointOr(m_Value(), m_Value())))
        I.replaceAllUsesWith(IRBuilder<>(&I).CreateNSWAdd(I.getOperand(0), I.getOperand(1)));
}

/// Changes nothing unless it can state them all.
static bool requireForAllTiles(Survey &Nest, MutableArrayRef<TileFinder> All) {
  for (TileFinder &Own : All)
    for (auto &[At, Needs] : Own.Needs) {
      for (const TileFinder &Tiling : reverse(All)) {
        Polynomial Span = Nest.Atoms.replace(Tiling.Slack, Nest.getCounter(&Tiling.Tiles), 0);
        if (At->getParent() == Tiling.Tiles.getHeader())
          Span = Nest.Atoms.apply(Atom::Max, Span + Tiling.Fall, 0);
        std::optional<Obligations> Ends = Nest.boundOver(Needs, &Tiling.Tiles, Span, Tiling.Fall);
        if (!Ends)
          return false;
        Needs = *Ends;
      }
      if (!Nest.canRequire(Needs))
        return false;
    }
  for (TileFinder &Own : All)
    for (auto &[At, Needs] : Own.Needs) {
      IRBuilder<> Builder(At);
      Nest.require(Needs, Builder);
    }
  return true;
}

bool removeTiles(Survey &Nest) {
  SmallVector<TileFinder, 3> Found;
  for (Loop *L : Nest.Root.getLoopsInPreorder()) {
    bool IsPointLoop = any_of(Found, [&](const TileFinder &Outer) {
      return any_of(Outer.Points, [&](const PointLoop &P) { return P.L == L; });
    });
    if (IsPointLoop)
      continue;
    TileFinder &Own = Found.emplace_back(Nest, *L);
    auto IsTaken = [&](const PointLoop &P) {
      return any_of(drop_end(Found), [&](const TileFinder &Outer) {
        return any_of(Outer.Points, [&](const PointLoop &Other) { return Other.L == P.L; });
      });
    };
    if (!Own.run() || any_of(Own.Points, IsTaken))
      Found.pop_back();
  }
  if (!requireForAllTiles(Nest, Found))
    return false;
  for (const TileFinder &Tiling : Found)
    restoreSums(Tiling.Tiles);
  for (auto [Band, Tiling] : enumerate(Found))
    widenPointLoops(Nest, Tiling, Band, Found);

  // Each loop over tiles runs once, and leaves through a copy of its header. Inner ones go first,
  // and all phis before any block, while the analyses hold.
  for (TileFinder &Tiling : reverse(Found))
    demotePhis(Tiling.Tiles, Nest.DT, Nest.LI);
  SmallVector<std::array<BasicBlock *, 3>, 3> Ends;
  for (TileFinder &Tiling : Found)
    Ends.push_back(
        {Tiling.Tiles.getHeader(), Tiling.Tiles.getLoopLatch(), Tiling.Tiles.getUniqueExitBlock()});
  for (auto [Header, Latch, Exit] : Ends) {
    ValueToValueMapTy Map;
    cloneBlocks(Header, Map);
    leaveAt(cast<BasicBlock>(Map[Header]), Exit);
    redirectLatch(Latch, Header, cast<BasicBlock>(Map[Header]));
  }
  return !Found.empty();
}

} // namespace motzkin
