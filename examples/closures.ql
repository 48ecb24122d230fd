// Nested functions passed as arguments, in QL.
int table[3, 4];

void each(int cells[]; int count; void visit();) {
    int i;
    while (i < count) {
        visit(cells[i],);
        i = i + 1
    }
};

float averageabove(int floor;) {
    float sum;
    int count;
    void add(int cell;) {
        if (cell > floor) {
            sum = sum + cell;
            count = count + 1
        }
    };
    each(table[], 12, add(),);
    return sum / count
};

int row;
int column;

while (row < 3) {
    column = 0;
    while (column < 4) {
        table[row, column] = (row + 1) * (column + 1);
        column = column + 1
    };
    row = row + 1
};
print table[2, 3];
print averageabove(4,)
