if (1 ∨ 1 ∧ 0) print 1 else print 0;
if (0 ∧ 0 ∨ 1) print 1 else print 0;
if ((1 ∨ 1) ∧ 0) print 1 else print 0;
if (¬0 ∧ 0) print 1 else print 0;
if (¬1 ∨ 1) print 1 else print 0;
if (¬1 < 2) print 1 else print 0;
if (!!2 && !(0 || 0)) print 1 else print 0;
if ((1 + 2) * 3 > 8 && (2) == 2) print 1 else print 0
