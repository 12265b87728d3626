/*
 * A circuit's I2C adapter, /dev/i2c-N. It plays each message on the model's SCL and SDA, at just
 * under 400 kHz. An SMBus-only adapter offers the kernel no plain messages, and makes them itself.
 */
#include <linux/delay.h>

#include "rig.h"

#define HALF_PERIOD_NS 1300

/* The models of I2C chips have these pins first. */
enum {
	SCL,
	SDA
};

static void put(struct circuit *circuit, unsigned pin, bool high)
{
	circuit_drive(circuit, pin, high ? MODEL_PULL_UP : MODEL_LOW);
}

static void put_and_wait(struct circuit *circuit, unsigned pin, bool high)
{
	put(circuit, pin, high);
	ndelay(HALF_PERIOD_NS);
}

/* A start if SDA falls while SCL is high, and a stop if it rises. */
static void put_condition(struct circuit *circuit, bool rises)
{
	put_and_wait(circuit, SDA, !rises);
	put_and_wait(circuit, SCL, true);
	put_and_wait(circuit, SDA, rises);
	put(circuit, SCL, rises);
}

static bool exchange_bit(struct circuit *circuit, bool out)
{
	bool in;

	put_and_wait(circuit, SDA, out);
	put_and_wait(circuit, SCL, true);
	in = circuit_sample(circuit, SDA);
	put(circuit, SCL, false);
	return in;
}

/* Says whether the byte was acknowledged. */
static bool write_byte(struct circuit *circuit, uint8_t byte)
{
	for (unsigned bit = 8; bit--;)
		exchange_bit(circuit, byte & BIT(bit));
	return !exchange_bit(circuit, true);
}

static uint8_t read_byte(struct circuit *circuit, bool last)
{
	uint8_t byte = 0;

	for (unsigned bit = 8; bit--;)
		byte |= exchange_bit(circuit, true) << bit;
	exchange_bit(circuit, last);
	return byte;
}

static bool play(struct circuit *circuit, const struct i2c_msg *message)
{
	put_condition(circuit, false);
	if (!write_byte(circuit, i2c_8bit_addr_from_msg(message)))
		return false;
	for (unsigned i = 0; i < message->len; i++) {
		if (message->flags & I2C_M_RD)
			message->buf[i] = read_byte(circuit, i + 1 == message->len);
		else if (!write_byte(circuit, message->buf[i]))
			return false;
	}
	return true;
}

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	struct circuit *circuit = container_of(adapter, struct circuit, i2c);
	bool acknowledged = true;

	/* As a USB adapter does once it is pulled out. */
	if (!circuit->plugged)
		return -ENODEV;
	for (int i = 0; i < count && acknowledged; i++)
		acknowledged = play(circuit, &messages[i]);
	put_condition(circuit, true);
	return acknowledged ? count : -circuit->no_ack_errno;
}

static u32 functionality(struct i2c_adapter *adapter)
{
	const struct circuit *circuit = container_of(adapter, struct circuit, i2c);

	if (!circuit_has(circuit, CIRCUIT_SMBUS_ONLY))
		return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
	return I2C_FUNC_SMBUS_BYTE | I2C_FUNC_SMBUS_BYTE_DATA | I2C_FUNC_SMBUS_WORD_DATA |
	       (circuit_has(circuit, CIRCUIT_NO_I2C_BLOCKS) ? 0 : I2C_FUNC_SMBUS_I2C_BLOCK);
}

/* How many bytes follow the command. A word's are in the wire's order on x86. */
static int data_size(struct i2c_adapter *adapter, int call, const union i2c_smbus_data *data)
{
	switch (call) {
	case I2C_SMBUS_BYTE:
		return 0;
	case I2C_SMBUS_BYTE_DATA:
		return 1;
	case I2C_SMBUS_WORD_DATA:
		return 2;
	case I2C_SMBUS_I2C_BLOCK_DATA:
		/* The I2C core has checked the length. */
		return functionality(adapter) & I2C_FUNC_SMBUS_I2C_BLOCK ? data->block[0]
									 : -EOPNOTSUPP;
	default:
		return -EOPNOTSUPP;
	}
}

static int smbus_transfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
			  char direction, u8 command, int call, union i2c_smbus_data *data)
{
	uint8_t out[1 + I2C_SMBUS_BLOCK_MAX] = { command };
	uint8_t *bytes = call == I2C_SMBUS_I2C_BLOCK_DATA ? data->block + 1 : (uint8_t *)data;
	int size = data_size(adapter, call, data), r;
	struct i2c_msg messages[] = {
		{ .addr = address, .len = 1, .buf = out },
		{ .addr = address, .flags = I2C_M_RD, .len = max(size, 1), .buf = bytes },
	};

	if (size < 0)
		return size;
	if (direction == I2C_SMBUS_WRITE) {
		for (int i = 0; i < size; i++)
			out[messages[0].len++] = bytes[i];
		r = transfer(adapter, messages, 1);
	} else if (call == I2C_SMBUS_BYTE) {
		r = transfer(adapter, messages + 1, 1);
	} else {
		r = transfer(adapter, messages, 2);
	}
	return min(r, 0);
}

static const struct i2c_algorithm plain = {
	.master_xfer = transfer,
	.functionality = functionality,
};

static const struct i2c_algorithm smbus_only = {
	.smbus_xfer = smbus_transfer,
	.functionality = functionality,
};

int circuit_i2c_hold(struct circuit *circuit, unsigned address)
{
	struct i2c_client *holder;

	i2c_unregister_device(circuit->i2c_holder);
	circuit->i2c_holder = NULL;
	if (!address)
		return 0;
	holder = i2c_new_dummy_device(&circuit->i2c, address);
	if (IS_ERR(holder))
		return PTR_ERR(holder);
	circuit->i2c_holder = holder;
	return 0;
}

int circuit_i2c_add(struct circuit *circuit, struct device *parent)
{
	const struct model_family *family = circuit->model->family;
	struct i2c_adapter *adapter = &circuit->i2c;
	int r;

	if (model_pin_find(family, "scl") != SCL || model_pin_find(family, "sda") != SDA)
		return -EINVAL;
	put(circuit, SCL, true);
	put(circuit, SDA, true);

	memset(adapter, 0, sizeof(*adapter));
	strscpy(adapter->name, circuit->label, sizeof(adapter->name));
	adapter->owner = THIS_MODULE;
	adapter->algo = circuit_has(circuit, CIRCUIT_SMBUS_ONLY) ? &smbus_only : &plain;
	adapter->dev.parent = parent;
	adapter->nr = (int)circuit->number;
	r = i2c_add_numbered_adapter(adapter);
	if (r < 0)
		adapter->algo = NULL;
	return r;
}

/* The kernel waits here until every program has closed the adapter's node. */
void circuit_i2c_remove(struct circuit *circuit)
{
	if (!circuit->i2c.algo)
		return;
	circuit_i2c_hold(circuit, 0);
	i2c_del_adapter(&circuit->i2c);
	circuit->i2c.algo = NULL;
}
