
# function read_char
# Gives in $v0 the next character that is not white space. On SPIM, system call 12 would leave
# the end of the line for the next number to stumble on, so there whole lines are read into a
# buffer. The cursor before that buffer is 0 on the other simulators.
rt_read_char:
	lw $v1, -32768($gp)
	bne $v1, $zero, rt_read_buffered
	li $v0, 12
	syscall
rt_read_test:
	slti $v1, $v0, 33
	beq $v1, $zero, rt_read_done
	li $v1, 32
	beq $v0, $v1, rt_read_char
	li $v1, 0x3600			# tab, line feed, form feed, carriage return
	srlv $v1, $v1, $v0
	andi $v1, $v1, 1
	bne $v1, $zero, rt_read_char
rt_read_done:
	jr $ra
rt_read_buffered:
	lbu $v0, 0($v1)
	bne $v0, $zero, rt_read_advance
	addiu $a0, $gp, -32764
	li $a1, 1024
	li $v0, 8
	syscall
	move $v1, $a0
	lbu $v0, 0($v1)
	beq $v0, $zero, rt_read_done	# the input has run out
rt_read_advance:
	addiu $v1, $v1, 1
	sw $v1, -32768($gp)
	j rt_read_test
