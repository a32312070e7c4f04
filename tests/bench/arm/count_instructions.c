/* A QEMU plugin that prints the instructions run so far whenever the guest calls getppid().
 * Debian ships no plugin header, so this declares the little of API version 1 that it needs. */
#include <inttypes.h>
#include <stdio.h>

typedef uint64_t plugin_id;
struct block;

enum { ADD_TO_COUNTER = 0, ARM_GETPPID = 64 };

size_t qemu_plugin_tb_n_insns(const struct block *);
void qemu_plugin_register_vcpu_tb_trans_cb(plugin_id, void (*)(plugin_id, struct block *));
void qemu_plugin_register_vcpu_tb_exec_inline(struct block *, int, void *, uint64_t);
void qemu_plugin_register_vcpu_syscall_ret_cb(plugin_id,
                                              void (*)(plugin_id, unsigned, int64_t, int64_t));

int qemu_plugin_version = 1;
static uint64_t instructions;

static void on_translation(plugin_id id, struct block *block)
{
    size_t length = qemu_plugin_tb_n_insns(block);
    qemu_plugin_register_vcpu_tb_exec_inline(block, ADD_TO_COUNTER, &instructions, length);
}

static void on_syscall(plugin_id id, unsigned cpu, int64_t number, int64_t result)
{
    if (number == ARM_GETPPID)
        fprintf(stderr, "mark %" PRIu64 "\n", instructions);
}

int qemu_plugin_install(plugin_id id, const void *info, int argc, char **argv)
{
    qemu_plugin_register_vcpu_tb_trans_cb(id, on_translation);
    qemu_plugin_register_vcpu_syscall_ret_cb(id, on_syscall);
    return 0;
}
