; Another front end's recipe wins over the command line, and a bad one is a warning.
; RUN: %opt -passes='print<motzkin>' -motzkin-transform=off -disable-output %s 2>&1 | FileCheck %s
; RUN: %opt -passes=motzkin,motzkin -pass-remarks=motzkin -disable-output %s 2>&1 \
; RUN:   | FileCheck %s --check-prefix=ONCE

; CHECK-LABEL: nest in 'backwards'
; CHECK:       loops after reverse(1):
; CHECK-NEXT:    for (long c1 = -99; c1 <= 0; c1++) {
; ONCE:     rewrote the loop nest: reverse(1)
; ONCE-NOT: rewrote
define void @backwards(ptr %a) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %cell = getelementptr inbounds i64, ptr %a, i64 %i
  store i64 %i, ptr %cell
  %next = add i64 %i, 1
  %done = icmp eq i64 %next, 100
  br i1 %done, label %exit, label %loop, !llvm.loop !0
exit:
  ret void
}

; CHECK-LABEL: nest in 'misspelt'
; CHECK-NEXT:  left as it was: its recipe 'revers(1)' is not valid
; ONCE: warning: {{.*}}not honoured: its recipe 'revers(1)' is not valid
define void @misspelt(ptr %a) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %cell = getelementptr inbounds i64, ptr %a, i64 %i
  store i64 %i, ptr %cell
  %next = add i64 %i, 1
  %done = icmp eq i64 %next, 100
  br i1 %done, label %exit, label %loop, !llvm.loop !2
exit:
  ret void
}

!0 = distinct !{!0, !1}
!1 = !{!"motzkin.recipe", !"reverse(1)"}
!2 = distinct !{!2, !3}
!3 = !{!"motzkin.recipe", !"revers(1)"}
