#include "sim/mcu/peripherals.h"

#include <avr_adc.h>
#include <avr_ioport.h>
#include <avr_uart.h>
#include <math.h>
#include <sim_avr.h>
#include <string.h>

#define SUPPLY_MV      (ADC_CODES - 1) /* makes simavr's millivolts the codes themselves */
#define BAUD_TOLERANCE 0.02            /* of the receiver: the usual limit for an AVR at 8N1 */

/* UCSRC for asynchronous 8N1, without its clock polarity bit. */
#define UCSRC_FORMAT_MASK 0x7E
#define UCSRC_8N1         0x06

struct port {
    avr_ioport_t *registers;
    struct port_wiring wiring;
};

struct uart {
    struct mcu *mcu;
    avr_uart_t *registers;
    uart_listener *listener;
    void *context;
    uint64_t line_free_cycle;
    uint8_t received;
};

struct adc {
    struct mcu *mcu;
    struct adc_wiring wiring;
};

static avr_io_t *find_peripheral(const struct mcu *mcu, uint32_t irq_request)
{
    avr_io_t *peripheral = mcu_avr(mcu)->io_port;
    while (peripheral && peripheral->irq_ioctl_get != irq_request)
        peripheral = peripheral->next;
    return peripheral;
}

static void port_written(G_GNUC_UNUSED avr_irq_t *irq, G_GNUC_UNUSED uint32_t value, void *context)
{
    const struct port *port = context;
    const uint8_t *data = port->registers->io.avr->data;
    port->wiring.written(port->wiring.context,
                         data[port->registers->r_port] & data[port->registers->r_ddr]);
}

/* The parts are asked at the very cycle of the read, so they can tell when it comes too soon. */
static uint8_t port_read(avr_t *avr, G_GNUC_UNUSED avr_io_addr_t address, void *context)
{
    const struct port *port = context;
    uint8_t latch = avr->data[port->registers->r_port];
    uint8_t outputs = avr->data[port->registers->r_ddr];
    uint8_t inputs = port->wiring.read(port->wiring.context, (uint8_t)(latch & ~outputs));
    return (uint8_t)((latch & outputs) | (inputs & ~outputs));
}

/* A reset releases every pin. */
static void port_reset(void *state)
{
    const struct port *port = state;
    if (port->wiring.written)
        port->wiring.written(port->wiring.context, 0);
}

void mcu_wire_port(struct mcu *mcu, char name, struct port_wiring wiring)
{
    avr_io_t *peripheral = find_peripheral(mcu, AVR_IOCTL_IOPORT_GETIRQ((uint32_t)name));
    if (!peripheral) {
        mcu_fault(mcu, "the %s has no port %c", mcu_chip(mcu), name);
        return;
    }

    struct port *port = mcu_attach(mcu, sizeof *port, port_reset);
    *port = (struct port){(avr_ioport_t *)peripheral, wiring};
    if (wiring.written)
        avr_irq_register_notify(peripheral->irq + IOPORT_IRQ_PIN_ALL, port_written, port);
    if (!wiring.read)
        return;
    mcu_avr(mcu)->io[AVR_DATA_TO_IO(port->registers->r_pin)].r.c = port_read;
    mcu_avr(mcu)->io[AVR_DATA_TO_IO(port->registers->r_pin)].r.param = port;
}

static uint64_t uart_cycles_per_bit(const struct uart *uart)
{
    avr_t *avr = mcu_avr(uart->mcu);
    uint64_t divisor = avr_regbit_get(avr, uart->registers->ubrrh) * 256U +
                       avr_regbit_get(avr, uart->registers->ubrrl);
    return (divisor + 1) * (avr_regbit_get(avr, uart->registers->u2x) ? 8 : 16);
}

static void uart_written(G_GNUC_UNUSED avr_irq_t *irq, uint32_t byte, void *context)
{
    struct uart *uart = context;
    struct mcu *mcu = uart->mcu;
    avr_t *avr = mcu_avr(mcu);
    uint64_t bit_cycles = uart_cycles_per_bit(uart);
    uint64_t frame_cycles = UART_FRAME_BITS * bit_cycles;

    /* simavr 1.6 counts a parity bit even when there is none. */
    uart->registers->cycles_per_byte = frame_cycles;

    uint64_t start = MAX(avr->cycle, uart->line_free_cycle);
    if (start - avr->cycle > frame_cycles)
        mcu_fault(mcu, "the UART was written while its buffer was full");
    uart->line_free_cycle = start + frame_cycles;

    struct uart_frame frame = {
        .byte = (uint8_t)byte,
        .is_8n1 = (avr->data[uart->registers->r_ucsrc] & UCSRC_FORMAT_MASK) == UCSRC_8N1 &&
                  !avr_regbit_get(avr, uart->registers->ucsz2),
        .start_s = (double)start * mcu_cycle_s(mcu),
        .bit_s = (double)bit_cycles * mcu_cycle_s(mcu),
    };
    uart->listener(uart->context, &frame);
}

bool uart_frame_check(struct mcu *mcu, const struct uart_frame *frame, const char *receiver,
                      int baud, double tolerance)
{
    if (frame->is_8n1 && fabs(frame->bit_s * baud - 1) <= tolerance)
        return true;
    mcu_fault(mcu, "the UART sends %ld baud %s, and the %s expects %d baud 8N1",
              lround(1 / frame->bit_s), frame->is_8n1 ? "8N1" : "in another format", receiver,
              baud);
    return false;
}

struct uart *mcu_wire_uart(struct mcu *mcu, uart_listener *listener, void *context)
{
    avr_uart_t *registers = (avr_uart_t *)find_peripheral(mcu, AVR_IOCTL_UART_GETIRQ('0'));
    if (!registers) {
        mcu_fault(mcu, "the %s has no UART", mcu_chip(mcu));
        return NULL;
    }
    registers->flags = 0; /* neither echo to the console nor sleep when polled */
    struct uart *uart = mcu_attach(mcu, sizeof *uart, NULL);
    *uart = (struct uart){mcu, registers, listener, .context = context};
    avr_irq_register_notify(uart->registers->io.irq + UART_IRQ_OUTPUT, uart_written, uart);
    return uart;
}

static uint8_t read_received(avr_t *avr, G_GNUC_UNUSED avr_io_addr_t address, void *context)
{
    const struct uart *uart = context;
    avr_clear_interrupt(avr, &uart->registers->rxc);
    avr_regbit_clear(avr, uart->registers->rxc.raised);
    return uart->received;
}

/* simavr's own receiver queues 64 bytes, which would hide firmware that is too slow. */
void uart_receive(struct uart *uart, uint8_t byte, double baud)
{
    struct mcu *mcu = uart->mcu;
    avr_t *avr = mcu_avr(mcu);
    if (!avr_regbit_get(avr, uart->registers->rxen))
        return;
    double bit_s = (double)uart_cycles_per_bit(uart) * mcu_cycle_s(mcu);
    if (fabs(bit_s * baud - 1) > BAUD_TOLERANCE)
        mcu_fault(mcu, "the UART listens at %ld baud, and is sent %ld", lround(1 / bit_s),
                  lround(baud));

    avr->io[AVR_DATA_TO_IO(uart->registers->r_udr)].r.c = read_received;
    avr->io[AVR_DATA_TO_IO(uart->registers->r_udr)].r.param = uart;
    uart->received = byte;
    avr_raise_interrupt(avr, &uart->registers->rxc);
}

static void adc_started(G_GNUC_UNUSED avr_irq_t *irq, uint32_t value, void *context)
{
    const struct adc *adc = context;
    struct mcu *mcu = adc->mcu;
    avr_adc_t *registers = (avr_adc_t *)mcu_find_peripheral(mcu, "adc");
    avr_adc_mux_t input = {0};
    memcpy(&input, &value, sizeof value);

    uint8_t reference =
        avr_regbit_get_array(mcu_avr(mcu), registers->ref, G_N_ELEMENTS(registers->ref));
    if (input.kind != ADC_MUX_SINGLE || registers->ref_values[reference] != ADC_VREF_AVCC)
        mcu_fault(mcu, "the ADC converts something other than a pin against the supply");
    else
        registers->adc_values[input.src] = adc->wiring.convert(adc->wiring.context, input.src);
}

void mcu_wire_adc(struct mcu *mcu, struct adc_wiring wiring)
{
    struct adc *adc = mcu_attach(mcu, sizeof *adc, NULL);
    *adc = (struct adc){mcu, wiring};
    mcu_avr(mcu)->avcc = SUPPLY_MV;
    avr_irq_register_notify(mcu_find_peripheral(mcu, "adc")->irq + ADC_IRQ_OUT_TRIGGER, adc_started,
                            adc);
}
