#include "core/base/digits.h"

#include "core/base/number.h"

#include <float.h>
#include <math.h>

enum {
    MOST_DIGITS = 17,  // that a double needs
    WHOLE_DIGITS = 19, // that fit into 64 bits
    MOST_FIVES = 27,   // in a power that does
};

// `digits` × 10^`power`
typedef struct {
    guint64 digits;
    int power;
} Decimal;

static guint64 five_to(int power) {
    guint64 result = 1;
    for (guint64 square = 5; power > 0; power /= 2, square *= square)
        result *= power % 2 ? square : 1;
    return result;
}

#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 Wide;

static guint64 ten_to(int power) {
    return five_to(power) << power;
}

// Rounds a positive value to the fewest digits from `least` to `most` that read back as it.
static bool round_exactly(double value, int least, int most, Decimal *decimal) {
    if (!(value >= 1e-10 && value < 1e15))
        return false;
    int exponent = 0;
    const double fraction = frexp(value, &exponent);
    const guint64 mantissa = (guint64)(fraction * 0x1p53);

    // value × 10^scale is scaled / 2^shift, which has 17 or 18 digits. The next double is `ulp` on.
    const int scale = MOST_DIGITS - 1 - (int)floor((exponent - 1) * (G_LN2 / G_LN10));
    const int shift = DBL_MANT_DIG - exponent - scale;
    const guint64 ulp = five_to(scale);
    const Wide scaled = (Wide)mantissa * ulp;
    const guint64 whole = (guint64)(scaled >> shift);
    const int length = MOST_DIGITS + (whole >= ten_to(MOST_DIGITS));
    for (int count = least;; count++) {
        const guint64 ten = ten_to(length - count);
        const Wide unit = (Wide)ten << shift;
        const guint64 digits = whole / ten;
        const Wide rest = scaled - digits * unit;
        const bool up = 2 * rest + digits % 2 > unit;
        *decimal = (Decimal){digits + up, length - count - scale};
        // Below a power of two the doubles lie twice as close.
        if (count == most || (up ? 2 * (unit - rest) : (fraction == 0.5 ? 4 : 2) * rest) < ulp)
            return true;
    }
}

// The double nearest to a positive number.
static bool divide_exactly(Decimal decimal, double *value) {
    if (decimal.power > 0 || decimal.power < -MOST_FIVES)
        return false;
    const guint64 divisor = five_to(-decimal.power);
    const int shift = __builtin_clzll(decimal.digits) + 63 - __builtin_clzll(divisor);
    const Wide dividend = (Wide)decimal.digits << shift;
    const guint64 quotient = (guint64)(dividend / divisor);
    // It has ten bits to spare. A remainder in the last keeps it from passing for a tie.
    const bool remainder = (Wide)quotient * divisor != dividend;
    *value = ldexp((double)(quotient | remainder), decimal.power - shift);
    return true;
}
#else
#define round_exactly(value, least, most, decimal) false
#define divide_exactly(decimal, value) false
#endif

// As "%g" spells it with this precision.
static void append_decimal(GString *text, bool negative, Decimal decimal, int precision) {
    char digits[WHOLE_DIGITS + 1];
    char *end = digits + sizeof digits;
    char *first = end;
    for (guint64 rest = decimal.digits; first == end || rest > 0; rest /= 10)
        *--first = (char)('0' + rest % 10);
    const int exponent = (int)(end - first) - 1 + decimal.power;
    while (end > first + 1 && end[-1] == '0')
        end--;

    const bool scientific = exponent < -4 || exponent >= precision;
    const int whole = scientific ? 1 : exponent + 1; // digits before the point
    char spelled[G_ASCII_DTOSTR_BUF_SIZE] = "-";
    char *next = spelled + negative;
    for (int i = MIN(whole - 1, 0); i < MAX(whole, end - first); i++) {
        if (i == whole)
            *next++ = '.';
        *next++ = (char)(i >= 0 && i < end - first ? first[i] : '0');
    }
    if (scientific) {
        *next++ = 'e';
        *next++ = exponent < 0 ? '-' : '+';
        *next++ = (char)('0' + ABS(exponent) / 10);
        *next++ = (char)('0' + ABS(exponent) % 10);
    }
    g_string_append_len(text, spelled, next - spelled);
}

static bool append_quickly(GString *text, double value, int least, int most) {
    Decimal decimal = {0, 0};
    if (value != 0 && !round_exactly(fabs(value), least, most, &decimal))
        return false;
    append_decimal(text, signbit(value), decimal, most);
    return true;
}

void kw_digits_append(GString *text, double value) {
    if (!append_quickly(text, value, DBL_DIG, MOST_DIGITS))
        g_string_append(text, kw_number(value).text);
}

void kw_digits_append_rounded(GString *text, double value, int digits) {
    if (!append_quickly(text, value, digits, digits))
        g_string_append(text, kw_number_printed(value, digits).text);
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

// Appends one or more digits to `*number`, or clears `*fits`. NULL if there is none.
static const char *read_digits(const char *text, guint64 *number, bool *fits) {
    const char *next = text;
    guint64 sum = *number;
    for (; is_digit(*next) && sum < G_MAXUINT64 / 10; next++)
        sum = 10 * sum + (*next - '0');
    for (; is_digit(*next); next++)
        *fits = false;
    *number = sum;
    return next > text ? next : NULL;
}

const char *kw_digits_read(const char *text, double *value) {
    const char *start = text + (*text == '-');
    if (start[0] == '0' && is_digit(start[1]))
        return NULL;
    Decimal decimal = {0, 0};
    bool fits = true;
    const char *end = read_digits(start, &decimal.digits, &fits);
    if (end && *end == '.') {
        const char *fraction = end + 1;
        end = read_digits(fraction, &decimal.digits, &fits);
        fits &= end && end - fraction < G_MAXSHORT;
        decimal.power = fits ? (int)(fraction - end) : 0;
    }
    if (end && (*end == 'e' || *end == 'E')) {
        const int sign = end[1] == '-' ? -1 : 1;
        guint64 exponent = 0;
        end = read_digits(end + 1 + (end[1] == '-' || end[1] == '+'), &exponent, &fits);
        fits &= exponent < G_MAXSHORT;
        decimal.power += fits ? sign * (int)exponent : 0;
    }
    if (!end)
        return NULL;
    if (fits && (decimal.power == 0 || decimal.digits == 0))
        *value = (double)decimal.digits;
    else if (!fits || !divide_exactly(decimal, value))
        *value = g_ascii_strtod(start, NULL);
    *value = start > text ? -*value : *value;
    return isfinite(*value) ? end : NULL;
}
