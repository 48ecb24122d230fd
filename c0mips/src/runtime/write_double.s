
# function write_double
# Writes $f12 exactly as C's %f does. The digits are worked out six at a time, in words below
# $sp: the decimals at -12($sp), and the whole part from -16($sp) down.
rt_write_double:
	mfc1 $a1, $f13
	sll $a2, $a1, 1
	srl $a2, $a2, 1
	mtc1 $a2, $f13			# without its sign
	li $v0, 11
	c.eq.d $f12, $f12
	bc1t rt_write_sign
	li $a0, 110			# nan
	syscall
	li $a0, 97
	syscall
	li $a0, 110
	syscall
	jr $ra
rt_write_sign:
	bgez $a1, rt_write_magnitude
	li $a0, 45
	syscall
rt_write_magnitude:
	lui $v1, 0x7ff0
	bne $a2, $v1, rt_write_finite
	li $a0, 105			# inf
	syscall
	li $a0, 110
	syscall
	li $a0, 102
	syscall
	jr $ra
rt_write_finite:
	li $k0, 1000000
	li $a3, 0			# the decimals, in millionths
	mov.d $f14, $f12		# the whole part
	lui $v1, 0x4330
	slt $a0, $a2, $v1
	beq $a0, $zero, rt_write_whole	# from 2^52 up there is no fraction
	mtc1 $zero, $f0
	mtc1 $v1, $f1
	add.d $f14, $f12, $f0		# adding 2^52 rounds to a whole number
	sub.d $f14, $f14, $f0
	c.le.d $f14, $f12
	bc1t rt_write_fraction
	lui $v1, 0x3ff0
	mtc1 $v1, $f1
	sub.d $f14, $f14, $f0		# it rounded up: take off 1
rt_write_fraction:
	sub.d $f12, $f12, $f14
	mtc1 $k0, $f0
	cvt.d.w $f0, $f0
	mul.d $f2, $f12, $f0
	trunc.w.d $f2, $f2
	mfc1 $a3, $f2
	mov.d $f2, $f12			# in two halves, the fraction times 10^6 is exact
	mtc1 $zero, $f2
	sub.d $f12, $f12, $f2
	mul.d $f2, $f2, $f0
	mul.d $f12, $f12, $f0
	sll $v1, $a3, 1
	addiu $v1, $v1, 1
	mtc1 $v1, $f0
	cvt.d.w $f0, $f0
	add.d $f2, $f2, $f2
	add.d $f12, $f12, $f12
	sub.d $f2, $f2, $f0
	add.d $f2, $f2, $f12		# twice the excess over half a millionth
	mtc1 $zero, $f0
	mtc1 $zero, $f1
	c.lt.d $f2, $f0
	bc1t rt_write_whole
	c.eq.d $f2, $f0
	andi $v1, $a3, 1		# a tie goes to the even digit
	bc1t rt_write_round
	li $v1, 1
rt_write_round:
	addu $a3, $a3, $v1
	bne $a3, $k0, rt_write_whole
	li $a3, 0
	lui $v1, 0x3ff0
	mtc1 $v1, $f1
	add.d $f14, $f14, $f0
rt_write_whole:
	sw $a3, -12($sp)
	sw $zero, -16($sp)
	addiu $k1, $sp, -16		# the highest word so far
	mfc1 $a1, $f15
	mfc1 $a2, $f14
	srl $a3, $a1, 20
	addiu $a3, $a3, -1022		# the number of bits
	sll $a1, $a1, 11		# $a1 and $a2 get the bits, from the top
	srl $v1, $a2, 21
	or $a1, $a1, $v1
	lui $v1, 0x8000
	or $a1, $a1, $v1
	sll $a2, $a2, 11
rt_write_bit:
	blez $a3, rt_write_digits
	addiu $a3, $a3, -1
	srl $v0, $a1, 31		# double the number and add this bit
	sll $a1, $a1, 1
	srl $v1, $a2, 31
	or $a1, $a1, $v1
	sll $a2, $a2, 1
	addiu $a0, $sp, -12
rt_write_word:
	addiu $a0, $a0, -4
	lw $v1, 0($a0)
	addu $v1, $v1, $v1
	addu $v1, $v1, $v0
	slt $v0, $v1, $k0
	bne $v0, $zero, rt_write_carry
	subu $v1, $v1, $k0
rt_write_carry:
	xori $v0, $v0, 1
	sw $v1, 0($a0)
	bne $a0, $k1, rt_write_word
	beq $v0, $zero, rt_write_bit
	addiu $k1, $k1, -4
	sw $v0, 0($k1)
	j rt_write_bit
rt_write_digits:
	lw $a0, 0($k1)
	li $v0, 1
	syscall
	addiu $a3, $sp, -12
	li $a2, 10
rt_write_group:
	addiu $k1, $k1, 4
	bne $k1, $a3, rt_write_six
	li $a0, 46			# the point
	li $v0, 11
	syscall
	li $v0, 1
rt_write_six:
	lw $a1, 0($k1)
	li $v1, 6
rt_write_digit:
	mul $a1, $a1, $a2
	div $a1, $k0
	mflo $a0
	mfhi $a1
	syscall
	addiu $v1, $v1, -1
	bne $v1, $zero, rt_write_digit
	bne $k1, $a3, rt_write_group
	jr $ra
