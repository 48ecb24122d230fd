
# function read_byte
# Gives in $v0 the next byte, or -1 at the end of the input. rt_line holds a line, after a word
# that counts the bytes taken from it. MARS has no call that reads a part of a line.
rt_read_byte:
	la $a0, rt_line
	lw $v1, 0($a0)
	addu $v0, $a0, $v1
	lbu $v0, 4($v0)
	bne $v0, $zero, rt_take_byte
	addiu $a0, $a0, 4
	li $a1, 0x40000
	li $v0, 8
	syscall
	lbu $v0, 0($a0)
	addiu $a0, $a0, -4
	li $v1, 0
	bne $v0, $zero, rt_take_byte
	sw $zero, 0($a0)
	li $v0, -1
	jr $ra
rt_take_byte:
	addiu $v1, $v1, 1
	sw $v1, 0($a0)
	jr $ra
