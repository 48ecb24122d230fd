; The library of Beihang's SysY, for every year. A program's own definition of a name wins.
; `getchar` is the C library's.

@.number = private constant [3 x i8] c"%d\00"
@.character = private constant [3 x i8] c"%c\00"
@.string = private constant [3 x i8] c"%s\00"

declare i32 @scanf(i8*, ...)
declare i32 @printf(i8*, ...)

; The next byte, or -1.
define private i32 @.byte() {
  %cell = alloca i8
  %count = call i32 (i8*, ...) @scanf(i8* bitcast ([3 x i8]* @.character to i8*), i8* %cell)
  %byte = load i8, i8* %cell
  %code = zext i8 %byte to i32
  %is_there = icmp eq i32 %count, 1
  %result = select i1 %is_there, i32 %code, i32 -1
  ret i32 %result
}

; Like MARS, it takes the rest of the line too.
define private i32 @.line() {
start:
  %cell = alloca i32
  store i32 0, i32* %cell
  call i32 (i8*, ...) @scanf(i8* bitcast ([3 x i8]* @.number to i8*), i32* %cell)
  br label %skip
skip:
  %code = call i32 @.byte()
  switch i32 %code, label %skip [i32 10, label %done i32 -1, label %done]
done:
  %value = load i32, i32* %cell
  ret i32 %value
}

define weak i32 @getint() {
  %value = call i32 @.line()
  ret i32 %value
}

define weak i32 @get_int() {
  %value = call i32 @.line()
  ret i32 %value
}

define weak i8 @get_char() {
  %code = call i32 @.byte()
  %byte = trunc i32 %code to i8
  ret i8 %byte
}

; Reads a line, and keeps as much of it as fits with a 0 after it.
define weak void @get_string(i8* %text, i32 %size) {
start:
  br label %next
next:
  %length = phi i32 [0, %start], [%kept, %test]
  %code = call i32 @.byte()
  %is_end = icmp eq i32 %code, -1
  %longer = add i32 %length, 1
  %has_room = icmp slt i32 %longer, %size
  %is_byte = xor i1 %is_end, true
  %fits = and i1 %has_room, %is_byte
  br i1 %fits, label %keep, label %test
keep:
  %place = getelementptr i8, i8* %text, i32 %length
  %byte = trunc i32 %code to i8
  store i8 %byte, i8* %place
  br label %test
test:
  %kept = phi i32 [%length, %next], [%longer, %keep]
  switch i32 %code, label %next [i32 10, label %finish i32 -1, label %finish]
finish:
  %has_cell = icmp sgt i32 %size, 0
  br i1 %has_cell, label %close, label %done
close:
  %end = getelementptr i8, i8* %text, i32 %kept
  store i8 0, i8* %end
  br label %done
done:
  ret void
}

define weak void @putint(i32 %value) {
  call i32 (i8*, ...) @printf(i8* bitcast ([3 x i8]* @.number to i8*), i32 %value)
  ret void
}

define weak void @put_int(i32 %value) {
  call i32 (i8*, ...) @printf(i8* bitcast ([3 x i8]* @.number to i8*), i32 %value)
  ret void
}

define weak void @putch(i32 %code) {
  call i32 (i8*, ...) @printf(i8* bitcast ([3 x i8]* @.character to i8*), i32 %code)
  ret void
}

define weak void @put_char(i8 %byte) {
  %code = zext i8 %byte to i32
  call i32 (i8*, ...) @printf(i8* bitcast ([3 x i8]* @.character to i8*), i32 %code)
  ret void
}

define weak void @putstr(i8* %text) {
  call i32 (i8*, ...) @printf(i8* bitcast ([3 x i8]* @.string to i8*), i8* %text)
  ret void
}

define weak void @put_string(i8* %text) {
  call i32 (i8*, ...) @printf(i8* bitcast ([3 x i8]* @.string to i8*), i8* %text)
  ret void
}
