// Heat spreads over a plate; the sweep takes its rule as a parameter.
int plate[64, 64];
int next[64, 64];
int side;
int steps;

void sweep(int rule();) {
    int i;
    void row(int r;) {
        int j;
        j = 1;
        while (j < side - 1) { next[r, j] = rule(r, j,); j = j + 1 }
    };
    void keep(int r;) {
        int j;
        j = 1;
        while (j < side - 1) { plate[r, j] = next[r, j]; j = j + 1 }
    };
    i = 1;
    while (i < side - 1) { row(i,); i = i + 1 };
    i = 1;
    while (i < side - 1) { keep(i,); i = i + 1 }
};

void simulate(int loss;) {
    int t;
    int spread(int i; int j;) {
        return (plate[i - 1, j] + plate[i + 1, j] + plate[i, j - 1] + plate[i, j + 1]) / 4
    };
    int cool(int i; int j;) {
        if (plate[i, j] > loss) return plate[i, j] - loss else return 0
    };
    while (t < steps) { sweep(spread(),); sweep(cool(),); t = t + 1 }
};

int total() {
    int i;
    int j;
    int sum;
    while (i < side) {
        j = 0;
        while (j < side) { sum = sum + plate[i, j]; j = j + 1 };
        i = i + 1
    };
    return sum
};

void light(int heat;) {
    int j;
    while (j < side) { plate[0, j] = heat * j; plate[j, 0] = heat; j = j + 1 }
};

input side;
input steps;
light(100000,);
simulate(steps / 10,);
print total()
